#pragma once

#include "core/labels/shapes.hpp"
#include "core/raster/band.hpp"

// Shapes that follow a band's values. A tolerance is a share of the band's trimmed range.
namespace npc {

/// The values within `tolerance` of the one at `pixel`. Empty where the band has none.
std::optional<ValueRange> valuesLike(const Band& band, cv::Point pixel, double tolerance);

/// The pixels of `shape`, which lies on the page, that have such values.
Shape pixelsWithin(const Shape& shape, const Band& band, ValueRange values, const Job& job = {});

struct Flood {
    /// A fill goes no farther from its start, so that a leak into the parchment costs little.
    static constexpr int reach = 1000;

    Shape shape;
    bool cutOff = false; ///< It would have gone farther.
};

/// The pixels like the one at `start` that are joined to it side by side, within `clip`.
Flood floodFrom(const Band& band, cv::Point start, double tolerance, cv::Rect clip, const Job& job = {});

} // namespace npc
