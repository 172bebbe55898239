#pragma once

#include "core/bands/computed_band.hpp"
#include "core/page/warp.hpp"

namespace npc {

/// `part` of the page as a capture shows it, as CV_32F with NaN where the capture does not reach. `source`
/// gives the capture's own values, as floatsOf does. A pixel's value depends only on its place.
cv::Mat warpedValues(const std::function<cv::Mat(const LevelArea&)>& source, const Warp& warp,
                     const LevelArea& part);

} // namespace npc
