#pragma once

#include "core/labels/label_map.hpp"
#include "core/raster/band.hpp"
#include "core/support/job.hpp"

namespace npc {

/// Picks out a band's values under the labels. They come as one row, in *label order*: tile by
/// tile and run by run, which is the same for every band.
class LabelledValues {
public:
    LabelledValues(const LabelMap& labels, int depth);

    static cv::Mat of(const Band& band, const LabelMap& labels, const Job& job = {});

    /// `area` is made of whole tiles. Blocks may come in any order and from any thread.
    void add(cv::Rect area, const cv::Mat& block);
    const cv::Mat& values() const { return values_; }

private:
    const LabelMap& labels_;
    std::vector<int> starts_; ///< Of each labelled tile's values.
    cv::Mat values_;
};

} // namespace npc
