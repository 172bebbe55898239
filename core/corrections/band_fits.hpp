#pragma once

#include "core/corrections/warp_fitting.hpp"
#include "core/page/page.hpp"

#include <map>

namespace npc {

/// Where a page's own bands lie against one of them.
struct BandFits {
    int reference = 0;
    std::map<int, FittedWarp> ofBands; ///< By index. A band that could not be matched is missing.
    std::map<int, int> matchedWith{};  ///< The reference, or a neighbour that is more like the band.
};

/// The reference is a sharp band that lies where most others do. So a band that is blurred, shifted or upside
/// down is moved to the good ones. It is never the `barred` band.
BandFits fitBands(const Page& page, const std::optional<cv::Rect>& region, const Job& job,
                  std::optional<int> barred = {});

/// `band` as `warp` puts it on the page.
BandPtr warpedBand(const BandPtr& band, const Warp& warp);

/// The mean distance between where two warps put the page's corners and middle.
double gapBetweenWarps(const Warp& a, const Warp& b);

} // namespace npc
