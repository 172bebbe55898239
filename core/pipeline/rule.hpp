#pragma once

#include "core/analysis/segmenter.hpp"
#include "core/bands/computed_band.hpp"
#include "core/learn/forest_rule.hpp"

namespace npc {

/// What was learnt from the labels. It holds no pixels and belongs to no page.
struct Rule {
    std::vector<ClassId> classes;
    /// What each band that it needs looked like where it was learnt.
    std::vector<ValueSummary> inputs;

    // It is the paper's rule on one band, unless there is a forest.
    std::shared_ptr<const BandScore> score{};
    Unseen unseen = Unseen::Nearest;
    std::shared_ptr<const ForestRule> forest{};

    /// `bands` stand for its inputs, one for one. `region` is given on the page that it was learnt from.
    Segmentation segmentation(const std::vector<BandPtr>& bands,
                              const std::optional<cv::Rect>& region = {}) const;
    /// A quick likeness of that, in the pixels of a coarser level.
    std::function<cv::Mat(const LevelArea&)> sketch(const std::vector<BandPtr>& bands,
                                                    const std::optional<cv::Rect>& region) const;
};

} // namespace npc
