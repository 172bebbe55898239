#pragma once

#include "core/analysis/segmenter.hpp"

// Where to paint next.
namespace npc {

/// For each bin of the band: doubt::unseen, doubt::closeCall, or noClass where there is no doubt.
LookupTable doubtTable(const BandScore& score);

struct ContradictedStroke {
    cv::Rect bounds;
    ClassId id = noClass;
    std::int64_t pixels = 0;
    std::int64_t contradicted = 0;
};

/// The strokes that `segmentation` contradicts, the one that costs the score most first.
std::vector<ContradictedStroke> contradictedStrokes(const LabelMap& labels, const Segmentation& segmentation,
                                                    const Job& job = {});

} // namespace npc
