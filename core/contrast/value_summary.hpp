#pragma once

#include <cstdint>
#include <vector>

namespace npc {

struct ValueRange {
    double low = 0;
    double high = 0;

    double width() const { return high - low; }
    bool operator==(const ValueRange&) const = default;
};

/// What the bins and the display need to know of a band's valid values.
struct ValueSummary {
    static constexpr std::size_t mostDistinct = 256;
    /// One value in this many, at each end, lies outside `trimmed`.
    static constexpr std::uint64_t trimOneIn = 1000;

    std::uint64_t count = 0; ///< Without NaN, infinite and no-data pixels.
    ValueRange extremes;
    ValueRange trimmed;
    double mean = 0;
    std::uint64_t atMinimum = 0;
    std::uint64_t atMaximum = 0;
    std::vector<double> distinct; ///< Ascending; empty when there are more than mostDistinct.

    /// The trimmed range, or the extremes where that is a single value.
    ValueRange usefulRange() const { return trimmed.width() > 0 ? trimmed : extremes; }
    bool operator==(const ValueSummary&) const = default;
};

} // namespace npc
