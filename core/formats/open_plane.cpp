#include "core/formats/open_plane.hpp"

#include "core/formats/file_format.hpp"
#include "core/support/error.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace npc {
Dataset openPlane(const ImagePlane& plane) {
    if (!plane.problem.empty()) {
        throw FileError(plane.file, plane.problem);
    }
    const GdalMessages messages;
    std::string name = gdalPath(plane.file);
    if (plane.directoryOffset != 0) {
        name = fmt::format("GTIFF_DIR:off:{}:{}", plane.directoryOffset, name);
    }
    const std::string sibling = toUtf8(plane.file.filename());
    const std::array<const char*, 2> siblings{sibling.c_str(), nullptr};
    const std::array<const char*, 2> drivers{plane.fileFormat->driver, nullptr};
    Dataset dataset(GDALOpenEx(name.c_str(), GDAL_OF_RASTER | GDAL_OF_READONLY | GDAL_OF_INTERNAL,
                               drivers.data(), nullptr, siblings.data()));
    if (!dataset) {
        refuseUndecodable(plane.file, messages.error());
    }
    for (const std::string& remark : {messages.error(), messages.damage()}) {
        if (!remark.empty()) {
            plane.remarks->add(remark);
        }
    }
    std::ranges::for_each(messages.remarks(), [&](const std::string& remark) { plane.remarks->add(remark); });
    return dataset;
}

} // namespace npc
