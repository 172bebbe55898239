#pragma once

#include "core/learn/band_stack.hpp"

// Measuring marks in a plane in which they are higher than their ground.
namespace npc {

/// A mark is measured in a window of this side, at the finest level at which it is narrower than a third.
constexpr int markWindow = 48;
constexpr int markLevels = 4;

/// Each pixel's distance from the nearest in `mask`.
cv::Mat1f distanceFrom(const cv::Mat1b& mask);
/// The highest and the lowest value within a square of that reach.
cv::Mat highestNearby(const cv::Mat& plane, int reach);
cv::Mat lowestNearby(const cv::Mat& plane, int reach);

/// How far a pixel stands above the ground on all sides, for marks up to three times `width`. It is near 0
/// at the edge of a large area and inside one, however much these look like ink.
cv::Mat1f reliefOf(const cv::Mat1f& plane, double width);
/// How far reliefOf looks.
int reliefReach(double width);

/// The width of the `marks` where they are `touched`. Empty unless they are lines that fit the window.
std::optional<double> lineWidthOf(const cv::Mat1b& marks, const cv::Mat1b& touched);

/// The usual width of the lines that stand out on a page, dark or light. Empty where there are hardly any.
std::optional<double> penWidthOnPage(const BandStack& stack, const Job& job = {});

} // namespace npc
