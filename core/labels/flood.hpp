#pragma once

#include "core/labels/shapes.hpp"
#include "core/raster/band.hpp"

namespace npc {

struct Flood {
    /// A fill goes no farther from its start, so that a leak into the parchment costs little.
    static constexpr int reach = 1000;

    Shape shape;
    bool cutOff = false; ///< It would have gone farther.
};

/// A band of the picture on view, with the values that are shown as black and white.
struct ShownBand {
    BandPtr band;
    ValueRange range;
};

/// The pixels that are joined side by side to `start`, within `clip`, and like it in each of the bands that
/// are shown. `tolerance` is a share of the shown range.
Flood floodFrom(const std::vector<ShownBand>& shown, cv::Point start, double tolerance, cv::Rect clip,
                const Job& job = {});

} // namespace npc
