#pragma once

#include <opencv2/core/mat.hpp>

// Grey-scale morphology with square windows. Marks are higher than their ground in all planes.
namespace npc {

/// Each pixel's distance from the nearest in `mask`.
cv::Mat1f distanceFrom(const cv::Mat1b& mask);
/// The highest value within `radius`.
cv::Mat dilate(const cv::Mat& plane, int radius);
/// The lowest value within `radius`.
cv::Mat erode(const cv::Mat& plane, int radius);

/// The white top-hat: how far a pixel lies above the ground on all sides, for marks up to three times
/// `lineWidth`. It is near 0 inside a large area and at its edge, even if the area has the tone of ink.
cv::Mat1f topHat(const cv::Mat1f& plane, double lineWidth);
/// The margin that topHat needs.
int topHatReach(double lineWidth);

} // namespace npc
