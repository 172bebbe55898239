#include "core/formats/tiff_decoders.hpp"

#include "core/formats/file_format.hpp"
#include "core/formats/image_file.hpp"
#include "core/formats/plain_array.hpp"
#include "core/formats/tiff_file.hpp"
#include "core/support/translation.hpp"

#include <bit>

namespace npc {
namespace {

class RowStackRows final : public RowSource {
public:
    RowStackRows(const ImagePlane& plane, const ArrayLayout& layout, std::vector<std::uint64_t> directories)
        : plane_(plane), layout_(layout), directories_(std::move(directories)), tiff_(plane.file) {}

    void read(cv::Range rows, const std::vector<int>& channels, cv::Mat& stacked) override {
        std::vector<std::uint8_t> row(layout_.down);
        cv::Mat one(static_cast<int>(channels.size()), stacked.cols, stacked.type());
        for (int y = rows.start; y < rows.end; ++y) {
            bool sound = TIFFSetSubDirectory(tiff_.get(), directories_[y]) != 0 &&
                         TIFFScanlineSize64(tiff_.get()) == layout_.across;
            for (int x = 0; sound && x < stacked.cols; ++x) {
                sound = TIFFReadScanline(tiff_.get(), &row[x * layout_.across], x, 0) > 0;
            }
            if (!sound) {
                refuseUndecodable(plane_.file, "");
            }
            readArray(layout_, bytesIn(row), {0, 1}, channels, one);
            for (int i = 0; i < one.rows; ++i) {
                one.row(i).copyTo(stacked.row(i * rows.size() + y - rows.start));
            }
        }
    }

private:
    const ImagePlane& plane_;
    ArrayLayout layout_;
    std::vector<std::uint64_t> directories_;
    TiffFile tiff_;
};

class UnturnedRows final : public RowSource {
public:
    explicit UnturnedRows(const ImagePlane& plane)
        : plane_(plane), tiff_(plane.file, plane.directoryOffset) {}

    int blockHeight() const override {
        const auto rows = tiff_.field<std::uint32_t>(
            TIFFIsTiled(tiff_.get()) != 0 ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP, UINT32_MAX);
        return static_cast<int>(std::clamp<std::uint32_t>(rows, 1, plane_.storedSize.height));
    }

    void read(cv::Range rows, const std::vector<int>& channels, cv::Mat& stacked) override {
        // Rows that share their chroma can be decoded only from the start of their strip.
        const int block = blockHeight();
        const cv::Range whole(rows.start / block * block,
                              std::min((rows.end + block - 1) / block * block, plane_.storedSize.height));
        cv::Mat_<int> words(whole.size(), stacked.cols);
        TIFFRGBAImage image;
        std::array<char, 1024> problem{};
        if (TIFFRGBAImageBegin(&image, tiff_.get(), 1, problem.data()) == 0) {
            refuseUndecodable(plane_.file, problem.data());
        }
        image.req_orientation = image.orientation;
        image.row_offset = whole.start;
        const bool sound = TIFFRGBAImageGet(&image, words.ptr<std::uint32_t>(), words.cols, words.rows) != 0;
        TIFFRGBAImageEnd(&image);
        if (!sound) {
            refuseUndecodable(plane_.file, "");
        }
        for (int at = 0; const int channel : channels) {
            for (int y = rows.start; y < rows.end; ++y) {
                std::transform(words[y - whole.start], words[y - whole.start] + words.cols, stacked.ptr(at++),
                               [channel](std::uint32_t word) {
                                   return static_cast<std::uint8_t>(word >> (8 * channel));
                               });
            }
        }
    }

private:
    const ImagePlane& plane_;
    TiffFile tiff_;
};

} // namespace

ImagePlane rowStackOf(const Path& file, const std::vector<std::int64_t>& shape, bool guessed) {
    requireWithinLimits(file, shape[1], shape[0], shape[2]);
    const TiffFile tiff(file);
    const int bits = tiff.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE, 1);
    const auto format = tiff.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT);
    if (bits < (format == SAMPLEFORMAT_IEEEFP ? 16 : 8) || bits > 64 ||
        !std::has_single_bit(static_cast<unsigned>(bits)) || TIFFIsTiled(tiff.get()) != 0 ||
        format > SAMPLEFORMAT_VOID) {
        throw FileError(file, translated("an array of height x width x bands is read only in strips of plain "
                                         "numbers; save it with the bands first"));
    }
    const std::uint64_t bytes = bits / 8;
    ArrayLayout layout{format == SAMPLEFORMAT_IEEEFP ? SampleFormat::Kind::Float
                       : format == SAMPLEFORMAT_INT  ? SampleFormat::Kind::Signed
                                                     : SampleFormat::Kind::Unsigned,
                       bits / 8,
                       std::endian::native == std::endian::big,
                       0,
                       bytes * shape[2],
                       bytes * shape[2] * shape[1],
                       bytes};
    ImagePlane plane;
    plane.number = rowStackNumber;
    plane.storedSize = {static_cast<int>(shape[1]), static_cast<int>(shape[0])};
    plane.stored = layout.format();
    numberChannels(plane, shape[2]);
    if (guessed) {
        plane.warnings.push_back(formatted("{}: its array of {} x {} x {} is taken as height x width x "
                                           "bands; --axes byx takes each page as a band",
                                           toUtf8(file), shape[0], shape[1], shape[2]));
    }
    const std::uint64_t start = tiff.plainArrayOffset();
    std::vector<std::uint64_t> directories;
    do {
        tiff.requireAllPixels();
        directories.push_back(TIFFCurrentDirOffset(tiff.get()));
    } while (std::ssize(directories) < shape[0] && tiff.nextDirectory());
    if (std::ssize(directories) == shape[0]) {
        plane.decoder = decodedBy<RowStackRows>(layout, directories);
        return plane;
    }
    // One directory may stand for all the rows that follow it.
    layout.offset = start;
    layout.bigEndian = TIFFIsBigEndian(tiff.get()) != 0;
    if (directories.size() > 1 || start == 0 ||
        layout.endOf(plane.storedSize, plane.channels.size()) > std::filesystem::file_size(file)) {
        refuseTruncated(file);
    }
    readAsArray(plane, layout);
    return plane;
}

void readUnturnedIfConverted(ImagePlane& plane) {
    const TiffFile tiff(plane.file, plane.directoryOffset);
    const auto photometric = tiff.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC);
    const bool byJpeg = tiff.field<std::uint16_t>(TIFFTAG_COMPRESSION) == COMPRESSION_JPEG;
    if (photometric == PHOTOMETRIC_SEPARATED || photometric == PHOTOMETRIC_CIELAB ||
        (photometric == PHOTOMETRIC_YCBCR && !byJpeg)) {
        plane.decoder = decodedBy<UnturnedRows>();
        plane.masked = false;
        plane.readDifferentlyBefore = true;
    }
}

} // namespace npc
