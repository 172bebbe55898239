#pragma once

#include "core/analysis/band_counts.hpp"
#include "core/analysis/validation.hpp"
#include "core/contrast/stroke_histograms.hpp"

namespace npc {

struct ClassSpread {
    ClassId id = noClass;
    double mean = 0;
    double deviation = 0;
};

/// `values` are the band's LabelledValues.
std::vector<ClassSpread> spreadsOf(const cv::Mat& values, const BandCounts& counts, const LabelMap& labels);

/// The figures of a band that need every labelled pixel again, and so arrive after the stroke.
struct BandStatistics {
    std::optional<HeldOut> heldOut;
    std::vector<ClassSpread> spreads;
    std::shared_ptr<const Tally> tally{}; ///< What `heldOut` comes from, for comparing and choosing.
};

/// Tests a band's lookup table on a fold, and gives it the merit by which `method` ranks.
void testBand(const StrokeHistograms& histograms, const Method& method, const Fold& fold);

/// For a band that was itself fitted to the labels: fits it again from what a fold learns, and tests that.
using FoldRefit = std::function<void(const Fold&)>;

/// `values` are the band's LabelledValues.
BandStatistics statisticsOf(const cv::Mat& values, const BandCounts& counts, const LabelMap& labels,
                            const Sampling& sampling, const Method& method, const FoldRefit& refit = {});

} // namespace npc
