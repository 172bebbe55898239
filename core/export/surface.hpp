#pragma once

#include <opencv2/core/mat.hpp>

#include <initializer_list>

namespace npc {

cv::Mat1f toneOf(const cv::Mat& pixels);

/// Each smaller neighbourhood overrules the larger one by how much parchment it holds.
cv::Mat1f shadeOf(const cv::Mat1f& plane, const cv::Mat1b& parchment, double usual,
                  std::initializer_list<int> reaches);

/// The finest detail alone. What has seeped through a leaf is mostly too blurred to leave a trace in it.
cv::Mat1f finestDetailOf(const cv::Mat1f& plane);

/// Each pixel's own finest detail. Where that is far above the `usual`, it is the outline of a crisp mark,
/// and that of `pure` parchment nearby is taken.
cv::Mat1f grainOf(const cv::Mat1f& plane, const cv::Mat1b& pure, double usual);

/// How sharply the depths curve across a line, by the Hessian.
cv::Mat1f ridgesOf(const cv::Mat1f& depths);

/// The share of the light that the removed class took, carried across the `covered` pixels from both sides.
cv::Mat1f lossUnder(const cv::Mat1b& covered, const cv::Mat1f& before, const cv::Mat1f& after);

} // namespace npc
