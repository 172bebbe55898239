#pragma once

#include "core/change/band_pair.hpp"

namespace npc {

/// The values of a change map.
enum class ChangeKind : std::uint8_t { None, Darker, Lighter, OtherColour, NotCompared };
/// As the commands print them.
inline constexpr std::array changeKindNames{"none", "darker", "lighter", "colour", "not_compared"};

/// A place where the leaf differs between two captures.
struct Change {
    cv::Rect box;
    std::int64_t pixels = 0;
    ChangeKind kind{};
    bool outOfLine = false; ///< The captures are not in line there, so the leaf may only have moved.

    bool operator==(const Change&) const = default;
};

struct ChangeMap {
    ComparisonScale scale;
    cv::Mat1b kinds{};             ///< For the scale's region at its level.
    std::vector<Change> changes{}; ///< The largest first, and those that are out of line last.
    double comparedShare = 0;      ///< Of the region.
    /// The share of their contrast that the marks have kept as a whole, in the band where that differs most.
    /// The map allows for it.
    double markContrast = 1;
};

/// Finds where the leaf became darker, lighter or another colour. It allows for lighting, exposure, sharpness
/// and a misalignment of a third of the pen's width.
ChangeMap findChanges(const std::vector<BandPair>& bands, const ComparisonScale& scale,
                      const std::vector<Misalignment>& misaligned, const Job& job = {});

} // namespace npc
