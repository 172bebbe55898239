#pragma once

#include "core/contrast/distributions.hpp"
#include "core/contrast/sampling.hpp"
#include "core/labels/label_map.hpp"

namespace npc {

struct Strokes {
    Sampling sampling;
    std::vector<cv::Rect> bounds; ///< Of each stroke.
};

/// Labels keep no record of how they were painted, so a stroke is all the paint of one class that touches
/// or nearly touches. Only dense labels are cut, into blocks. With a pair, only its two classes take part.
Strokes findStrokes(const LabelMap& labels, const Aim& aim = {});
/// The same with half the gap, which keeps strokes on neighbouring words of a small hand apart.
Strokes findCloseStrokes(const LabelMap& labels);

} // namespace npc
