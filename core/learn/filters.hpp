#pragma once

#include <opencv2/core/mat.hpp>

#include <initializer_list>

// Filters that give a pixel the same bits wherever it lies in the image, which OpenCV's do not promise.
// Each step joins a pixel with those that far away, across and down. So a filter reaches as far as the sum of
// its steps, and a border that wide is left meaningless. Images must be continuous.
namespace npc {

using FilterSteps = std::initializer_list<int>;

/// Nearly Gaussian. Each step adds half its square to the variance.
cv::Mat1f blurred(const cv::Mat1f& image, FilterSteps steps);
cv::Mat1f eroded(const cv::Mat1f& image, FilterSteps steps);
cv::Mat1f dilated(const cv::Mat1f& image, FilterSteps steps);

} // namespace npc
