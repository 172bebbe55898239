#pragma once

#include "core/page/image_plane.hpp"

namespace npc {

/// Adds the orientation and the resolution.
void describeJpeg(void* dataset, ImagePlane& plane);

} // namespace npc
