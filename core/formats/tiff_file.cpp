#include "core/formats/tiff_file.hpp"

#include "core/formats/file_format.hpp"
#include "core/formats/image_file.hpp"
#include "core/support/translation.hpp"

namespace npc {
namespace {

constexpr std::uint16_t photometricLinearRaw = 34892;

int stayQuiet(TIFF* /*tiff*/, void* /*user*/, const char* /*module*/, const char* /*format*/,
              va_list /*values*/) {
    return 1;
}

} // namespace

TiffFile::TiffFile(const Path& file, std::uint64_t directoryOffset)
    : file_(file), size_(std::filesystem::file_size(file)) {
    const std::unique_ptr<TIFFOpenOptions, decltype(&TIFFOpenOptionsFree)> options(TIFFOpenOptionsAlloc(),
                                                                                   &TIFFOpenOptionsFree);
    TIFFOpenOptionsSetErrorHandlerExtR(options.get(), stayQuiet, nullptr);
    TIFFOpenOptionsSetWarningHandlerExtR(options.get(), stayQuiet, nullptr);
    TIFFOpenOptionsSetMaxSingleMemAlloc(options.get(), tmsize_t{256} << 20);
    tiff_.reset(TIFFOpenExt(toUtf8(file).c_str(), "rmc", options.get()));
    if (!tiff_ || (directoryOffset != 0 && TIFFSetSubDirectory(get(), directoryOffset) == 0)) {
        throw FileError(file,
                        translated("the file is truncated or corrupt: its TIFF directory cannot be read"));
    }
}

std::vector<std::uint64_t> TiffFile::subDirectories() const {
    std::uint16_t count = 0;
    const std::uint64_t* offsets = nullptr;
    TIFFGetField(get(), TIFFTAG_SUBIFD, &count, &offsets);
    return {offsets, offsets + count};
}

void TiffFile::refuseIfRaw() const {
    const auto photometric = field<std::uint16_t>(TIFFTAG_PHOTOMETRIC);
    if (photometric == PHOTOMETRIC_CFA || photometric == photometricLinearRaw ||
        field<const std::uint8_t*>(TIFFTAG_DNGVERSION) != nullptr) {
        refuseCameraRaw(file_);
    }
}

void TiffFile::requireAllPixels() const {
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

std::uint64_t TiffFile::plainArrayOffset() const {
    const int bits = field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE, 1);
    const bool real = field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_IEEEFP;
    bool plain = field<std::uint16_t>(TIFFTAG_COMPRESSION, COMPRESSION_NONE) == COMPRESSION_NONE &&
                 (field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL, 1) == 1 ||
                  (field<std::uint16_t>(TIFFTAG_PHOTOMETRIC) == PHOTOMETRIC_RGB &&
                   field<std::uint16_t>(TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG) == PLANARCONFIG_CONTIG)) &&
                 TIFFIsTiled(get()) == 0 &&
                 field<std::uint16_t>(TIFFTAG_FILLORDER, FILLORDER_MSB2LSB) == FILLORDER_MSB2LSB &&
                 (bits == 32 || bits == 64 || (!real && (bits == 8 || bits == 16)));
    const std::uint64_t start = TIFFGetStrileOffset(get(), 0);
    const std::uint64_t stripBytes = TIFFStripSize64(get());
    for (std::uint32_t strip = 0; plain && strip < TIFFNumberOfStrips(get()); ++strip) {
        plain = TIFFGetStrileOffset(get(), strip) == start + strip * stripBytes;
    }
    return plain ? start : 0;
}

bool TiffFile::nextDirectory() const {
    if (TIFFLastDirectory(get()) != 0) {
        return false;
    }
    if (TIFFReadDirectory(get()) == 0) {
        throw FileError(file_,
                        translated("the file is truncated or corrupt: one of its pages cannot be read"));
    }
    return true;
}

} // namespace npc
