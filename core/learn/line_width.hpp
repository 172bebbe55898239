#pragma once

#include "core/learn/band_stack.hpp"

namespace npc {

/// A line is measured in a window of this side, at the finest level at which it is narrower than a third.
constexpr int lineWindow = 48;
constexpr int lineLevels = 4;

/// The width of the `marks` where they are `touched`. Empty unless they are lines that fit the window.
std::optional<double> lineWidthOf(const cv::Mat1b& marks, const cv::Mat1b& touched);

/// The usual width of the lines that stand out on a page, dark or light. Empty where there are hardly any.
std::optional<double> penWidthOnPage(const BandStack& stack, const Job& job = {});

} // namespace npc
