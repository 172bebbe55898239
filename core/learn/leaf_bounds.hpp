#pragma once

#include "core/raster/band.hpp"

namespace npc {

/// The page without the dark backdrop along its sides. All of it where there is none.
cv::Rect leafBounds(const Band& band);

} // namespace npc
