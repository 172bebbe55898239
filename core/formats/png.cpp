#include "core/formats/png.hpp"

#include "core/formats/file_format.hpp"
#include "core/formats/gdal_access.hpp"
#include "core/formats/png_rows.hpp"
#include "core/support/bytes.hpp"
#include "core/support/system.hpp"

#include <cpl_vsi.h>

#include <array>

namespace npc {
namespace {

int exifOrientation(std::string_view exif) {
    constexpr std::uint32_t orientationTag = 274;
    constexpr std::size_t entrySize = 12;
    const bool bigEndian = exif.starts_with("MM");
    const std::size_t directory = integerAt(exif, 4, 4, bigEndian);
    for (std::size_t i = 0; i < integerAt(exif, directory, 2, bigEndian); ++i) {
        const std::size_t entry = directory + 2 + i * entrySize;
        if (integerAt(exif, entry, 2, bigEndian) == orientationTag) {
            return static_cast<int>(integerAt(exif, entry + 8, 2, bigEndian));
        }
    }
    return 1;
}

/// GDAL 3.6 leaves interlaced 16-bit PNG big-endian. Asking it outlasts any table of versions.
bool gdalSwapsInterlacedPng() {
    static const bool swaps = [] {
        // One interlaced grey pixel of the value 1.
        std::string png(
            "\x89\x50\x4e\x47\x0d\x0a\x1a\x0a\x00\x00\x00\x0d\x49\x48\x44\x52\x00\x00\x00\x01\x00\x00\x00\x01"
            "\x10\x00\x00\x00\x01\x1d\xe9\x77\x80\x00\x00\x00\x0b\x49\x44\x41\x54\x78\x9c\x63\x60\x60\x04\x00"
            "\x00\x04\x00\x02\xbf\x7a\x3f\x4a\x00\x00\x00\x00\x49\x45\x4e\x44\xae\x42\x60\x82",
            68);
        const char* name = "/vsimem/npc-interlaced.png";
        VSIFCloseL(VSIFileFromMemBuffer(name, reinterpret_cast<GByte*>(png.data()), png.size(), FALSE));
        const std::array<const char*, 2> drivers{"PNG", nullptr};
        Dataset dataset(GDALOpenEx(name, GDAL_OF_RASTER, drivers.data(), nullptr, nullptr));
        std::uint16_t value = 0;
        CV_Assert(dataset && GDALReadBlock(GDALGetRasterBand(dataset.get(), 1), 0, 0, &value) == CE_None);
        dataset.reset();
        VSIUnlink(name);
        return value != 1;
    }();
    return swaps;
}

} // namespace

void describePng(void* /*dataset*/, ImagePlane& plane) {
    // What GDAL reports as no data is the transparent shade, and transparency is not missing data.
    plane.stored.noData.reset();
    plane.decoder = pngRowsOf;
}

std::vector<ImagePlane> listPngPlanes(const Path& path, const ReadingChoices& /*choices*/) {
    prepareGdal();
    ImagePlane plane;
    const File file(path, File::Mode::Read);
    const std::uint64_t size = file.size();
    const auto bytesAt = [&](std::uint64_t offset, std::size_t length) {
        if (offset + length > size) {
            refuseTruncated(path);
        }
        std::string bytes(length, '\0');
        file.read(offset, bytes.data(), length);
        return bytes;
    };
    std::string density;
    for (std::uint64_t offset = 8;;) {
        const std::string head = bytesAt(offset, 8);
        const std::uint64_t length = integerAt(head, 0, 4);
        if (head.ends_with("IEND")) {
            const double perInch = integerAt(density, 8, 1) == 1 ? 0.0254 : 0;
            plane.setResolution(static_cast<double>(integerAt(density, 0, 4)) * perInch,
                                static_cast<double>(integerAt(density, 4, 4)) * perInch);
            return {plane};
        }
        if (head.ends_with("IHDR")) {
            const bool interlaced = bytesAt(offset + 20, 1)[0] != 0;
            plane.swappedByGdal = interlaced && bytesAt(offset + 16, 1)[0] == 16 && gdalSwapsInterlacedPng();
        } else if (head.ends_with("eXIf")) {
            const std::string exif = bytesAt(offset + 8, std::min<std::uint64_t>(length, 65536));
            plane.orientation = Orientation::fromTag(exifOrientation(exif));
        } else if (head.ends_with("pHYs")) {
            density = bytesAt(offset + 8, 9);
        }
        offset += 12 + length;
    }
}

} // namespace npc
