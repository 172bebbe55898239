#include "core/formats/jpeg.hpp"

#include "core/formats/camera.hpp"
#include "core/formats/file_format.hpp"
#include "core/formats/gdal_access.hpp"
#include "core/raster/tile_grid.hpp"

#include <array>

namespace npc {

void describeJpeg(GDALDatasetH dataset, ImagePlane& plane) {
    plane.orientation =
        Orientation::fromTag(parseInteger(metadataOf(dataset, "EXIF_Orientation")).value_or(1));
    std::array<std::uint8_t, 18> start{};
    File(plane.file, File::Mode::Read).read(0, start.data(), start.size());
    const bool jfif = start[3] == 0xe0 && (start[13] == 1 || start[13] == 2);
    const bool perCentimetre = jfif ? start[13] == 2 : metadataOf(dataset, "EXIF_ResolutionUnit") == "3";
    const auto density = [&](std::size_t offset, const char* key) {
        std::string exif = metadataOf(dataset, key);
        std::erase_if(exif, [](char c) { return c == '(' || c == ')'; });
        return (jfif ? start.at(offset) << 8 | start.at(offset + 1) : parseNumber(exif).value_or(0)) *
               (perCentimetre ? 2.54 : 1);
    };
    plane.setResolution(density(14, "EXIF_XResolution"), density(16, "EXIF_YResolution"));
    plane.isFromCamera =
        !metadataOf(dataset, "EXIF_FocalLength").empty() ||
        namesCamera(metadataOf(dataset, "EXIF_Make"), metadataOf(dataset, "EXIF_Model"), true);
    // Each block of 64 pixels takes a bit at least. A progressive file would be given its memory first.
    if (pixelCount(plane.storedSize) / 64 / 8 >
        static_cast<std::int64_t>(std::filesystem::file_size(plane.file))) {
        refuseTruncated(plane.file);
    }
}

} // namespace npc
