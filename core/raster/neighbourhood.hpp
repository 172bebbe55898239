#pragma once

#include <opencv2/core.hpp>

#include <optional>

namespace npc {

/// Each pixel's sum over a square of that reach. What lies outside the plane counts as 0.
cv::Mat1f sumsWithin(const cv::Mat& plane, int reach);

/// `mask` widened by a disc.
cv::Mat1b grown(const cv::Mat& mask, int by);

/// The pixels where `mask` is not 0, in reading order.
std::vector<cv::Point> pixelsIn(const cv::Mat& mask);

/// The connected parts of `mask` that are at least so wide or so tall.
cv::Mat1b partsAtLeast(const cv::Mat1b& mask, int shortest);

/// The value that `share` of the masked pixels do not exceed. Empty where the mask is.
std::optional<float> quantileOf(const cv::Mat1f& plane, const cv::Mat1b& mask, double share);

} // namespace npc
