#pragma once

#include "core/learn/stroke_analysis.hpp"

// A stroke is a hint of what is meant, and the image says where the edge lies.
namespace npc {

struct FittedArea {
    cv::Mat1b painted;
    /// What to learn from. Around a stroke of writing: its class on the line, the ground's beside the line,
    /// painted or not, and none on the edge between. Strokes on areas are as they were painted.
    cv::Mat1b fitted;
};

/// The class ids of `area`, which is in the level's pixels.
FittedArea fitArea(const BandStack& stack, const LabelMap& labels, const StrokeAnalysis& strokes,
                   cv::Rect area, int level);

/// `labels` without what the brush spilt beside the writing. Nothing is added, and the labels of areas and
/// those outside the stack's region stay as they are.
LabelMap withoutSpill(const BandStack& stack, const LabelMap& labels, const Method& method = {},
                      const Job& job = {});

} // namespace npc
