#pragma once

#include "core/analysis/band_counts.hpp"
#include "core/contrast/held_out.hpp"

namespace npc {

struct ClassSpread {
    ClassId id = noClass;
    double mean = 0;
    double deviation = 0;
};

/// The figures of a band that need every labelled pixel again, and so arrive after the stroke.
struct BandStatistics {
    std::optional<HeldOut> heldOut;
    std::vector<ClassSpread> spreads;
};

/// `values` are the band's LabelledValues. `withoutFold` is for a band that was fitted to the labels, as
/// for crossValidate.
BandStatistics statisticsOf(const cv::Mat& values, const BandCounts& counts, const LabelMap& labels,
                            const Sampling& sampling, bool smooth,
                            const std::function<Tally(int fold)>& withoutFold = {});

} // namespace npc
