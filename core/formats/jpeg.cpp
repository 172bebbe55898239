#include "core/formats/jpeg.hpp"

#include "core/formats/gdal_access.hpp"

#include <array>

namespace npc {

void describeJpeg(GDALDatasetH dataset, ImagePlane& plane) {
    plane.orientation =
        Orientation::fromTag(parseInteger(metadataOf(dataset, "EXIF_Orientation")).value_or(1));
    std::array<std::uint8_t, 16> start{};
    File(plane.file, File::Mode::Read).read(0, start.data(), start.size());
    std::string exif = metadataOf(dataset, "EXIF_XResolution");
    std::erase_if(exif, [](char c) { return c == '(' || c == ')'; });
    const bool jfif = start[3] == 0xe0 && (start[13] == 1 || start[13] == 2);
    const double density = jfif ? start[14] << 8 | start[15] : parseNumber(exif).value_or(0);
    if (density > 0) {
        const bool perCentimetre = jfif ? start[13] == 2 : metadataOf(dataset, "EXIF_ResolutionUnit") == "3";
        plane.pixelsPerInch = perCentimetre ? density * 2.54 : density;
    }
}

} // namespace npc
