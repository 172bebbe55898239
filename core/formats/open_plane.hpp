#pragma once

#include "core/formats/gdal_access.hpp"
#include "core/page/image_plane.hpp"

namespace npc {

/// Opens the plane with the one driver for its format, and lets it see no other file.
Dataset openPlane(const ImagePlane& plane);

} // namespace npc
