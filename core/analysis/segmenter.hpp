#pragma once

#include "core/analysis/analysis.hpp"
#include "core/labels/label_map.hpp"

namespace npc {

/// The single-band rule: a value goes to the class with the highest share of it.
class Segmenter {
public:
    Segmenter(const BandScore& score, Unseen unseen);

    /// The class ids, as CV_8U, of a block of the band's values.
    cv::Mat classify(const cv::Mat& values) const;

private:
    std::shared_ptr<const BinMapper> mapper_;
    LookupTable table_;
};

/// The class ids of any area of the page, as CV_8U. Safe on any thread.
using Segmentation = std::function<cv::Mat(cv::Rect area)>;

Segmentation segmentByBand(BandPtr band, const BandScore& score, Unseen unseen);

/// Keeps the latest tiles, for a segmentation that is costly and is asked for areas that overlap.
Segmentation remembering(Segmentation segmentation, cv::Size page);

Segmentation retouched(Segmentation segmentation, LabelMap retouches);

} // namespace npc
