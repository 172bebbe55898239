#pragma once

#include "core/bands/computed_band.hpp"
#include "core/page/warp.hpp"

#include <span>

namespace npc {

/// One area of the page in two captures. Where one has no data it is NaN.
struct PatchPair {
    cv::Mat1f before;
    cv::Mat1f after;

    /// Not 0 where both have data.
    cv::Mat1b valid() const;
};

/// The same band of an earlier and of a later capture, each in its own frame.
struct BandPair {
    BandPtr before;
    BandPtr after;
    std::shared_ptr<const Warp> warp;

    /// In the page's frame. Each band is on its own LightScale.
    PatchPair read(cv::Rect area, int level) const;
};

/// Takes a band's values to amounts of light, with a mean of 1.
struct LightScale {
    double black = 0;
    double unit = 1;

    explicit LightScale(const Band& band);
    cv::Mat1f of(const cv::Mat& values) const { return cv::Mat((values - black) / unit); }
};

/// Where and how finely two captures are compared.
struct ComparisonScale {
    cv::Rect region;
    int level = 0;
    double pen = 0; ///< In pixels of the level.

    /// The level is that at which the pen is 2.5 to 5 pixels wide, or a coarser one on a very large page.
    ComparisonScale(cv::Rect pageRegion, double penWidth);
    /// Small areas of the level, spread evenly over the region.
    std::vector<cv::Rect> probeAreas() const;
};

/// How much softer the later capture is, as the standard deviation of a Gaussian blur in the patches' pixels.
/// It is negative where the earlier one is the softer.
double relativeBlurOf(std::span<const PatchPair> probes);

/// Both blurred by `base`, and the sharper one by `relativeBlur` too.
PatchPair blurredAlike(const PatchPair& patch, double relativeBlur, double base);
/// The margin that it needs.
int blurReach(double relativeBlur, double base);

} // namespace npc
