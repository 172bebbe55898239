#pragma once

#include "core/labels/shapes.hpp"
#include "core/learn/band_stack.hpp"

namespace npc {

/// What the smart brush paints: the pixels that are like one mark in all bands together. Judged by the band
/// on view alone, the labels would flatter that band's score.
class LikePixels {
public:
    /// The mark is the one at `start`. But where that is plain ground and a line passes within `reach`, the
    /// hand has probably missed the line; `labels` settle which of the two the class `id` means.
    /// `tolerance` is a share of the bands' ranges.
    LikePixels(BandStack stack, const LabelMap& labels, ClassId id, cv::Point start, double reach,
               double tolerance);

    /// The pixels of `shape`, which lies on the page, that are like the mark.
    Shape within(const Shape& shape, const Job& job = {}) const;

private:
    BandStack stack_;
    cv::Mat1f mark_;   ///< Its spectrum; empty where the start has no data.
    cv::Mat1f ground_; ///< Empty unless the mark stands out from its surroundings.
    double tolerance_;
};

} // namespace npc
