#pragma once

#include "core/formats/reading_choices.hpp"
#include "core/page/image_plane.hpp"

namespace npc {

/// With its orientation and resolution, and whether GDAL will misread it. Throws if it is cut short, before
/// libpng allocates what a chunk claims.
std::vector<ImagePlane> listPngPlanes(const Path& path, const ReadingChoices& choices);
void describePng(void* dataset, ImagePlane& plane);

} // namespace npc
