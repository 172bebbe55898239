#include "core/export/tiff_writer.hpp"

#include "core/formats/xmp.hpp"
#include "core/raster/tile_grid.hpp"
#include "core/support/system.hpp"
#include "core/support/translation.hpp"

#include <fmt/core.h>
#include <tiffio.h>
#include <zlib.h>

namespace npc {
namespace {

constexpr int rowsInStrip = 32;
static_assert(tileSide % rowsInStrip == 0);

bool usesPredictor(const StreamedImage& image) {
    return image.palette.empty() && CV_MAT_DEPTH(image.type) < CV_32F;
}

/// TIFF's predictor 2: each value less its left neighbour, wrapping round.
template <typename Unsigned>
void takeDifferences(cv::Mat& rows) {
    for (int y = 0, step = rows.channels(); y < rows.rows; ++y) {
        auto* values = rows.ptr<Unsigned>(y);
        for (int x = rows.cols * step - 1; x >= step; --x) {
            values[x] = static_cast<Unsigned>(values[x] - values[x - step]);
        }
    }
}

/// libtiff would compress on the one thread that writes.
std::vector<Bytef> compressedStrip(const cv::Mat& pixels, bool predicted) {
    cv::Mat rows = pixels.clone();
    if (predicted) {
        (rows.elemSize1() == 1   ? takeDifferences<std::uint8_t>
         : rows.elemSize1() == 2 ? takeDifferences<std::uint16_t>
                                 : takeDifferences<std::uint32_t>)(rows);
    }
    const uLong size = rows.total() * rows.elemSize();
    uLongf length = compressBound(size);
    std::vector<Bytef> packed(length);
    if (compress2(packed.data(), &length, rows.data, size, 2) != Z_OK) {
        throw std::bad_alloc();
    }
    return {packed.begin(), packed.begin() + static_cast<std::ptrdiff_t>(length)};
}

void setLayout(TIFF* tiff, const StreamedImage& image) {
    const int depth = CV_MAT_DEPTH(image.type);
    TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, image.size.width);
    TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, image.size.height);
    TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, rowsInStrip);
    TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, CV_MAT_CN(image.type));
    TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, 8 * CV_ELEM_SIZE1(image.type));
    TIFFSetField(tiff, TIFFTAG_SAMPLEFORMAT,
                 depth >= CV_32F                     ? SAMPLEFORMAT_IEEEFP
                 : depth == CV_8U || depth == CV_16U ? SAMPLEFORMAT_UINT
                                                     : SAMPLEFORMAT_INT);
    TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
    TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE);
    TIFFSetField(tiff, TIFFTAG_PREDICTOR, usesPredictor(image) ? PREDICTOR_HORIZONTAL : PREDICTOR_NONE);
    TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC,
                 CV_MAT_CN(image.type) == 3 ? PHOTOMETRIC_RGB
                 : image.palette.empty()    ? PHOTOMETRIC_MINISBLACK
                                            : PHOTOMETRIC_PALETTE);
    if (!image.palette.empty()) {
        std::array<std::array<std::uint16_t, 256>, 3> parts{};
        for (std::size_t i = 0; i < image.palette.size(); ++i) {
            for (int part = 0; part < 3; ++part) {
                parts[part].at(i) = 257 * (image.palette[i] >> (16 - 8 * part) & 0xff);
            }
        }
        TIFFSetField(tiff, TIFFTAG_COLORMAP, parts[0].data(), parts[1].data(), parts[2].data());
    }
}

void setDescription(TIFF* tiff, const StreamedImage& image) {
    if (const std::string& profile = image.colourProfile; !profile.empty()) {
        TIFFSetField(tiff, TIFFTAG_ICCPROFILE, static_cast<std::uint32_t>(profile.size()), profile.data());
    }
    // Baseline TIFF must have a resolution. One without a unit claims no scale.
    TIFFSetField(tiff, TIFFTAG_XRESOLUTION, image.pixelsPerInch.value_or(1));
    TIFFSetField(tiff, TIFFTAG_YRESOLUTION, image.pixelsPerInch.value_or(1) * image.pixelAspect);
    TIFFSetField(tiff, TIFFTAG_RESOLUTIONUNIT, image.pixelsPerInch ? RESUNIT_INCH : RESUNIT_NONE);
    ImageMetadata metadata = image.metadata;
    for (const auto& [key, field] : {std::pair(tag::description, TIFFTAG_IMAGEDESCRIPTION),
                                     {tag::creator, TIFFTAG_ARTIST},
                                     {tag::rights, TIFFTAG_COPYRIGHT},
                                     {tag::software, TIFFTAG_SOFTWARE}}) {
        if (metadata.contains(key)) {
            TIFFSetField(tiff, field, metadata[key].c_str());
        }
    }
    if (image.noData) {
        metadata[tag::noData] = fmt::format("{}", *image.noData);
    }
    const std::string packet = xmpPacketOf(metadata);
    TIFFSetField(tiff, TIFFTAG_XMLPACKET, static_cast<std::uint32_t>(packet.size()), packet.data());
}

} // namespace

void writeTiff(const AtomicFile& output, const StreamedImage& image, const Job& job) {
    const auto check = [&](bool succeeded) {
        if (!succeeded) {
            output.fail(errno != 0 ? std::generic_category().message(errno)
                                   : translated("it cannot be written"));
        }
    };
    const std::unique_ptr<TIFFOpenOptions, decltype(&TIFFOpenOptionsFree)> options(TIFFOpenOptionsAlloc(),
                                                                                   &TIFFOpenOptionsFree);
    TIFFOpenOptionsSetErrorHandlerExtR(
        options.get(), [](TIFF*, void*, const char*, const char*, va_list) { return 1; }, nullptr);
    // Fewer programs read BigTIFF, so it is kept for pictures that might pass 4 GiB.
    const bool isBig = pixelCount(image.size) * CV_ELEM_SIZE(image.type) > 4'200'000'000;
    const std::unique_ptr<TIFF, decltype(&TIFFClose)> tiff(
        TIFFOpenExt(toUtf8(output.temporary()).c_str(), isBig ? "w8" : "w", options.get()), &TIFFClose);
    check(tiff != nullptr);
    setLayout(tiff.get(), image);
    setDescription(tiff.get(), image);
    std::uint32_t written = 0;
    makeInParallelUseInOrder(TileGrid(image.size).rows(), job, [&](int row) {
        const cv::Mat rows = image.strip(row);
        std::vector<std::vector<Bytef>> strips;
        for (int y = 0; y < rows.rows; y += rowsInStrip) {
            strips.push_back(compressedStrip(rows.rowRange(y, std::min(rows.rows, y + rowsInStrip)),
                                             usesPredictor(image)));
        }
        return [&, strips = std::move(strips)]() mutable {
            for (std::vector<Bytef>& strip : strips) {
                check(TIFFWriteRawStrip(tiff.get(), written++, strip.data(), std::ssize(strip)) ==
                      std::ssize(strip));
            }
        };
    });
    check(TIFFWriteDirectory(tiff.get()) != 0);
}

} // namespace npc
