#pragma once

#include "core/page/image_plane.hpp"

namespace npc {

/// Adds what GDAL does not report of a PNG, its orientation and resolution, and whether GDAL will misread it.
/// Throws if it is cut short.
void describePng(void* dataset, ImagePlane& plane);

} // namespace npc
