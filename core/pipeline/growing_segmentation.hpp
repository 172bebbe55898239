#pragma once

#include "core/analysis/segmenter.hpp"
#include "core/learn/forest_rule.hpp"

#include <set>

namespace npc {

/// The all-bands segmentation of a page, worked out only where it is looked at.
class GrowingSegmentation {
public:
    /// Tiles keep their classes from `earlier` until they are reached. `exact` is the rule's own result,
    /// where the caller shares a store of it.
    GrowingSegmentation(std::shared_ptr<const ForestRule> rule, BandStack stack, LabelMap earlier,
                        Segmentation exact = {})
        : rule_(std::move(rule)), stack_(std::move(stack)), found_(std::move(earlier)),
          exact_(std::move(exact)) {}

    const LabelMap& found() const { return found_; }

    /// Where `area` would take many seconds to fill, sketches it, and returns true.
    bool sketch(cv::Rect area, const Job& job);
    /// Whether any of `area` is still a sketch.
    bool isSketched(cv::Rect area) const;
    /// Classifies the tiles of `area` a few at a time, nearest to `focus` first, and calls `show` after each
    /// lot.
    void fill(cv::Rect area, cv::Point focus, const Job& job, const std::function<void()>& show);

private:
    std::vector<int> unfinishedIn(cv::Rect area) const;
    void classify(std::span<const int> tiles, const Segmentation& segmentation, const Job& job);

    std::shared_ptr<const ForestRule> rule_;
    BandStack stack_;
    LabelMap found_;
    Segmentation exact_;
    std::set<int> sketched_;
    std::set<int> finished_;
};

} // namespace npc
