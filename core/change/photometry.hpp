#pragma once

#include "core/change/band_pair.hpp"

namespace npc {

/// How the photography of two captures differs, in one band. Where the leaf is unchanged,
///
///     after = gain(place) * toneCurve(before)
///
/// once both are equally sharp. The gain is the lighting and the exposure, and is smooth.
class Photometry {
public:
    Photometry(BandPair pair, const ComparisonScale& scale);

    /// Of the pixels of `area` of a level.
    cv::Mat1f gainOver(cv::Rect area, int level) const;
    /// `area` of the scale's level, smoothed, as if both captures had been photographed alike.
    PatchPair matched(cv::Rect area) const;
    /// The margin that it loses, as NaN, where a picture ends.
    int reach() const { return blurReach(blur_, baseBlur_); }

    /// The light of the usual ground, which the tone curve keeps.
    float ground() const { return ground_; }
    /// The standard deviation of the difference that is left between matched patches.
    float noise() const { return noise_; }
    /// The share of their contrast that the marks keep under the tone curve.
    double markContrast() const;

private:
    cv::Mat1f toned(const cv::Mat1f& before) const;
    void fitGain(const PatchPair& cells);
    void fitToneCurve(const std::vector<PatchPair>& probes, const std::vector<cv::Rect>& areas);

    BandPair pair_;
    ComparisonScale scale_;
    double baseBlur_;
    double blur_ = 0;
    cv::Rect2d gainArea_; ///< In page pixels.
    cv::Mat1f gain_;
    std::vector<cv::Point2f> curve_{{0, 0}, {1, 1}}; ///< Straight between these points, and beyond them.
    float ground_ = 1;
    float noise_ = 0;
};

} // namespace npc
