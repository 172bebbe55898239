#pragma once

#include "core/labels/label_map.hpp"
#include "core/learn/value_rule.hpp"
#include "core/learn/writing.hpp"

namespace npc {

/// The surroundings of one painted pixel, at one level.
struct StrokeWindow {
    cv::Rect area;
    int level = 0;
    cv::Mat1b ids;
    cv::Mat1b painted;           ///< In that pixel's class.
    ChannelImages probabilities; ///< By value. Empty if there are only two classes.

    StrokeWindow() = default;
    /// `values` is null if there are only two classes, which leave no choice of ground.
    StrokeWindow(const BandStack& stack, const LabelMap& labels, const ValueRule* values, cv::Point pixel,
                 int atLevel);
};

struct LineMeasurement {
    double width = 0;    ///< In page pixels.
    double contrast = 0; ///< The top-hat under the strokes, as a share of the bands' range.
};

/// Measures the line that is painted in `window`, if the class is the writing that `guess` takes it for.
/// Empty if there is no such line.
std::optional<LineMeasurement> measureLine(const StrokeWindow& window, const BandStack& stack,
                                           const Writing& guess);

} // namespace npc
