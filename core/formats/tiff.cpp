#include "core/formats/tiff.hpp"

#include "core/formats/file_format.hpp"
#include "core/formats/gdal_access.hpp"
#include "core/formats/image_file.hpp"
#include "core/formats/stack_metadata.hpp"
#include "core/support/error.hpp"
#include "core/support/limits.hpp"
#include "core/support/translation.hpp"

#include <tiffio.h>

#include <span>

namespace npc {
namespace {

constexpr std::uint16_t photometricLinearRaw = 34892;
constexpr std::uint32_t imageJByteCounts = 50838;
constexpr std::uint32_t imageJMetadata = 50839;

int stayQuiet(TIFF* /*tiff*/, void* /*user*/, const char* /*module*/, const char* /*format*/,
              va_list /*values*/) {
    return 1;
}

/// A TIFF file, positioned on one directory.
class TiffFile {
public:
    explicit TiffFile(const Path& file) : file_(file), size_(std::filesystem::file_size(file)) {
        const std::unique_ptr<TIFFOpenOptions, decltype(&TIFFOpenOptionsFree)> options(TIFFOpenOptionsAlloc(),
                                                                                       &TIFFOpenOptionsFree);
        TIFFOpenOptionsSetErrorHandlerExtR(options.get(), stayQuiet, nullptr);
        TIFFOpenOptionsSetWarningHandlerExtR(options.get(), stayQuiet, nullptr);
        TIFFOpenOptionsSetMaxSingleMemAlloc(options.get(), tmsize_t{256} << 20);
        tiff_.reset(TIFFOpenExt(toUtf8(file).c_str(), "rmc", options.get()));
        if (!tiff_) {
            throw FileError(
                file, translated("the file is truncated or corrupt: its TIFF directory cannot be read"));
        }
    }

    TIFF* get() const { return tiff_.get(); }

    template <typename Value>
    Value field(std::uint32_t tag, Value fallback = {}) const {
        TIFFGetField(get(), tag, &fallback);
        return fallback;
    }

    std::string text(std::uint32_t tag) const { return asUtf8(field<const char*>(tag)); }

    /// The values of a tag that libtiff does not know, and so reads with a 32-bit count.
    template <typename Value>
    std::span<const Value> privateArray(std::uint32_t tag) const {
        const TIFFField* info = TIFFFindField(get(), tag, TIFF_ANY);
        std::uint32_t count = 0;
        const Value* values = nullptr;
        if (info != nullptr && TIFFFieldReadCount(info) == TIFF_VARIABLE2 &&
            TIFFDataWidth(TIFFFieldDataType(info)) == sizeof(Value)) {
            TIFFGetField(get(), tag, &count, &values);
        }
        return {values, count};
    }

    std::vector<std::uint64_t> subDirectories() const {
        std::uint16_t count = 0;
        const std::uint64_t* offsets = nullptr;
        TIFFGetField(get(), TIFFTAG_SUBIFD, &count, &offsets);
        return {offsets, offsets + count};
    }

    void refuseIfRaw() const {
        const auto photometric = field<std::uint16_t>(TIFFTAG_PHOTOMETRIC);
        if (photometric == PHOTOMETRIC_CFA || photometric == photometricLinearRaw ||
            field<const std::uint8_t*>(TIFFTAG_DNGVERSION) != nullptr) {
            refuseCameraRaw(file_);
        }
    }

    /// GDAL would fill a strip that was never written with zeros.
    void requireAllPixels() const {
        requireWithinLimits(file_, field<std::uint32_t>(TIFFTAG_IMAGEWIDTH),
                            field<std::uint32_t>(TIFFTAG_IMAGELENGTH),
                            field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL, 1));
        const bool tiled = TIFFIsTiled(get()) != 0;
        const std::uint32_t pieces = tiled ? TIFFNumberOfTiles(get()) : TIFFNumberOfStrips(get());

        for (std::uint32_t piece = 0; piece < pieces; ++piece) {
            const std::uint64_t length = TIFFGetStrileByteCount(get(), piece);
            if (length == 0 || length > size_ || TIFFGetStrileOffset(get(), piece) > size_ - length) {
                refuseTruncated(file_);
            }
        }
    }

    /// Where the pixels start if they are one uncompressed array of one channel; otherwise 0.
    std::uint64_t plainArrayOffset() const {
        const int bits = field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE, 1);
        const bool real = field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_IEEEFP;
        bool plain = field<std::uint16_t>(TIFFTAG_COMPRESSION, COMPRESSION_NONE) == COMPRESSION_NONE &&
                     field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL, 1) == 1 && TIFFIsTiled(get()) == 0 &&
                     field<std::uint16_t>(TIFFTAG_FILLORDER, FILLORDER_MSB2LSB) == FILLORDER_MSB2LSB &&
                     (bits == 32 || bits == 64 || (!real && (bits == 8 || bits == 16)));
        const std::uint64_t start = TIFFGetStrileOffset(get(), 0);
        const std::uint64_t stripBytes = TIFFStripSize64(get());
        for (std::uint32_t strip = 0; plain && strip < TIFFNumberOfStrips(get()); ++strip) {
            plain = TIFFGetStrileOffset(get(), strip) == start + strip * stripBytes;
        }
        return plain ? start : 0;
    }

    bool nextDirectory() const {
        if (TIFFLastDirectory(get()) != 0) {
            return false;
        }
        if (TIFFReadDirectory(get()) == 0) {
            throw FileError(file_,
                            translated("the file is truncated or corrupt: one of its pages cannot be read"));
        }
        return true;
    }

private:
    Path file_;
    std::uint64_t size_;
    std::unique_ptr<TIFF, decltype(&TIFFClose)> tiff_{nullptr, &TIFFClose};
};

ColourModel modelOf(std::uint16_t photometric) {
    switch (photometric) {
    case PHOTOMETRIC_MINISWHITE:
        return ColourModel::MinIsWhite;
    case PHOTOMETRIC_PALETTE:
        return ColourModel::Palette;
    case PHOTOMETRIC_RGB:
    case PHOTOMETRIC_YCBCR:
        return ColourModel::Rgb;
    case PHOTOMETRIC_SEPARATED:
        return ColourModel::Cmyk;
    case PHOTOMETRIC_CIELAB:
        return ColourModel::Lab;
    default:
        return ColourModel::Channels;
    }
}

ImagePlane planeAt(const TiffFile& tiff, const Path& file) {
    ImagePlane plane;
    plane.file = file;
    plane.directoryOffset = TIFFCurrentDirectory(tiff.get()) == 0 ? 0 : TIFFCurrentDirOffset(tiff.get());
    plane.orientation = Orientation::fromTag(tiff.field<std::uint16_t>(TIFFTAG_ORIENTATION));
    plane.model = modelOf(tiff.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK));

    if (tiff.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_INT) {
        plane.stored.kind = SampleFormat::Kind::Signed;
    }
    plane.rawOffset = tiff.plainArrayOffset();
    plane.swapped = TIFFIsByteSwapped(tiff.get()) != 0;
    plane.name = trimmed(tiff.text(TIFFTAG_PAGENAME));
    const double resolution = tiff.field<float>(TIFFTAG_XRESOLUTION);
    const auto unit = tiff.field<std::uint16_t>(TIFFTAG_RESOLUTIONUNIT, RESUNIT_INCH);
    if (resolution > 0 && unit != RESUNIT_NONE) {
        plane.pixelsPerInch = unit == RESUNIT_CENTIMETER ? resolution * 2.54 : resolution;
    }
    return plane;
}

/// Past 4 GB, ImageJ writes one directory and then all the slices back to back.
void addUndeclaredSlices(const TiffFile& tiff, int slices, std::vector<ImagePlane>& planes) {
    const Path file = planes.front().file;
    if (slices > limits::bands) {
        throw FileError(file, formatted("it holds {} images; the limit is {} bands", slices,
                                        withThousands(limits::bands)));
    }
    const std::uint64_t sliceBytes =
        TIFFScanlineSize64(tiff.get()) * tiff.field<std::uint32_t>(TIFFTAG_IMAGELENGTH);
    const std::uint64_t start = planes.front().rawOffset;
    const std::uint64_t size = std::filesystem::file_size(file);
    // Other programs copy the description when they save one slice: then there is no room for a second.
    if (start == 0 || size < start + 2 * sliceBytes) {
        return;
    }
    if (size < start + slices * sliceBytes) {
        refuseTruncated(file);
    }
    for (int slice = 1; slice < slices; ++slice) {
        planes.push_back(planes.front());
        planes.back().rawOffset = start + slice * sliceBytes;
    }
}

} // namespace

bool isTiff(std::string_view start) {
    using namespace std::string_view_literals;
    return std::ranges::count(std::array{"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv}, start.substr(0, 4)) > 0;
}

std::vector<ImagePlane> listTiffPlanes(const Path& file) {
    prepareGdal();
    const TiffFile tiff(file);
    const std::string description = tiff.text(TIFFTAG_IMAGEDESCRIPTION);
    std::vector<ChannelInfo> names = omePlanes(description);
    if (names.empty()) {
        names = imageJPlanes(tiff.privateArray<std::uint32_t>(imageJByteCounts),
                             tiff.privateArray<std::uint8_t>(imageJMetadata));
    }
    const std::vector<std::uint64_t> subDirectories = tiff.subDirectories();

    std::vector<ImagePlane> planes;
    const ImagePlane first = planeAt(tiff, file);
    do {
        tiff.refuseIfRaw();
        if ((tiff.field<std::uint32_t>(TIFFTAG_SUBFILETYPE) & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) == 0) {
            tiff.requireAllPixels();
            planes.push_back(planeAt(tiff, file));
        }
        if (planes.size() > limits::bands) {
            throw FileError(file, formatted("it holds more pages than the limit of {} bands",
                                            withThousands(limits::bands)));
        }
    } while (tiff.nextDirectory());

    if (planes.size() == 1 && TIFFCurrentDirectory(tiff.get()) == 0) {
        addUndeclaredSlices(tiff, imageJSliceCount(description), planes);
    }
    for (const std::uint64_t offset : subDirectories) {
        if (TIFFSetSubDirectory(tiff.get(), offset) != 0) {
            tiff.refuseIfRaw();
            // Behind a thumbnail, the picture itself may be a sub-directory.
            if (planes.empty() && tiff.field<std::uint32_t>(TIFFTAG_SUBFILETYPE) == 0) {
                tiff.requireAllPixels();
                planes.push_back(planeAt(tiff, file));
                planes.back().directoryOffset = offset;
            }
        }
    }
    if (planes.empty()) {
        planes.push_back(first);
    }
    for (std::size_t i = 0; names.size() == planes.size() && i < planes.size(); ++i) {
        planes[i].name = names[i].name;
        planes[i].channels = {{0, "", names[i].wavelengthNm}};
    }
    return planes;
}

} // namespace npc
