#pragma once

#include "core/formats/gdal_access.hpp"
#include "core/page/image_plane.hpp"

namespace npc {

struct EnviFiles {
    Path header;
    Path data;
};

/// The cube that `file` is the header or the data of. Throws for a header without its data.
std::optional<EnviFiles> findEnviFiles(const Path& file);

/// Refuses a header that cannot be used, before GDAL allocates what it claims.
void checkEnviHeader(const EnviFiles& files);

/// Adds the header's band names and wavelengths. Throws if the data is shorter than it claims.
void readEnviMetadata(GDALDatasetH dataset, ImagePlane& plane);

} // namespace npc
