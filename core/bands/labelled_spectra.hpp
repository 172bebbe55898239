#pragma once

#include "core/contrast/sampling.hpp"
#include "core/labels/label_map.hpp"
#include "core/raster/band.hpp"
#include "core/support/job.hpp"

namespace npc {

/// Labelled pixels as rows of a matrix, with a column for each band.
struct Spectra {
    cv::Mat_<double> values;
    std::vector<int> classIndex;
    std::vector<int> patch;
    int classCount = 0;
    std::optional<int> revealed{};

    /// An even share of each class, and at least one pixel of every patch, in label order. Pixels
    /// that lack data in a band are left out, unless that band has no data under any label.
    static Spectra gather(const std::vector<BandPtr>& bands, const LabelMap& labels, const Sampling& sampling,
                          const Job& job = {});

    ErrorRule errorRule() const { return {classCount, revealed}; }
    Spectra rowsWhere(const std::function<bool(int row)>& wanted) const;
    /// The revealed class as class 1, and all others, with equal numbers of rows, as class 0.
    Spectra againstTheRest() const;

    /// Each row's share of its class, times the weight of that class's errors.
    std::vector<double> shares() const;

    /// The NPC of one value for each row, over so few bins that it serves to compare many candidates.
    double quickNpc(std::span<const double> projected) const;
};

} // namespace npc
