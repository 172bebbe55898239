#pragma once

#include "core/formats/reading_choices.hpp"
#include "core/page/image_plane.hpp"
#include "core/raster/tile_grid.hpp"

namespace npc {

/// The pictures in an image file, or in the ENVI cube that it is the header or data of. Reads no
/// pixels. Throws FileError for what is missing, foreign, truncated or past a limit.
std::vector<ImagePlanePtr> describeImageFile(const Path& file, const ReadingChoices& choices = {});

void requireWithinLimits(const Path& file, std::int64_t width, std::int64_t height, std::int64_t bands);

} // namespace npc
