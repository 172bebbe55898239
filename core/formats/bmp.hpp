#pragma once

#include "core/formats/reading_choices.hpp"
#include "core/page/image_plane.hpp"

namespace npc {

/// With its resolution. GDAL 3.6 knows only the oldest headers, so later ones get a decoder of our own.
std::vector<ImagePlane> listBmpPlanes(const Path& file, const ReadingChoices& choices);

} // namespace npc
