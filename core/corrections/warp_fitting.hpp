#pragma once

#include "core/corrections/patch_matching.hpp"

namespace npc {

/// From the simplest on.
enum class WarpModel { Same, Shift, Affine, Perspective, Local };

struct FittedWarp {
    Warp warp;
    std::vector<Match> agreeing;
    WarpModel model = WarpModel::Affine;

    /// Of the matches: how far they lie right of and below their places on the page.
    cv::Point2d meanShift() const;
};

/// `like` with the affine map that fits the matches best, and no field. It may be implausible.
Warp affineThrough(const std::vector<Match>& matches, Warp like);

/// Improves on `warp`, leaving out the matches that disagree with their neighbours. They were found in pixels
/// of this `size`. Empty where too few agree.
std::optional<FittedWarp> fitWarp(const std::vector<Match>& matches, const Warp& warp, double size);

/// The simplest model that fits about as well.
FittedWarp simplest(FittedWarp fitted);

} // namespace npc
