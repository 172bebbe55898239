#pragma once

#include "core/analysis/segmenter.hpp"
#include "core/bands/computed_band.hpp"

#include <set>

namespace npc {

/// A costly segmentation of a page, worked out only where it is looked at.
class GrowingSegmentation {
public:
    using Sketcher = std::function<cv::Mat(const LevelArea&)>;

    /// Tiles keep their classes from `earlier` until they are reached.
    GrowingSegmentation(Segmentation exact, Sketcher sketcher, LabelMap earlier)
        : exact_(std::move(exact)), sketcher_(std::move(sketcher)), found_(std::move(earlier)) {}

    const LabelMap& found() const { return found_; }

    /// Where `area` would take long to fill, sketches it, and returns true.
    bool sketch(cv::Rect area, const Job& job);
    /// Whether any of `area` is still a sketch.
    bool isSketched(cv::Rect area) const;
    /// Whether nothing of `area` is left from before.
    bool covers(cv::Rect area) const;
    /// Classifies the tiles of `area` a few at a time, nearest to `focus` first, and calls `show` after each
    /// lot.
    void fill(cv::Rect area, cv::Point focus, const Job& job, const std::function<void()>& show);

private:
    std::vector<int> unfinishedIn(cv::Rect area) const;
    void classify(std::span<const int> tiles, const Job& job);

    Segmentation exact_;
    Sketcher sketcher_;
    LabelMap found_;
    std::set<int> sketched_;
    std::set<int> finished_;
};

} // namespace npc
