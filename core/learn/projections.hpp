#pragma once

#include <opencv2/core/mat.hpp>

#include <span>

namespace npc {

/// The leading canonical variates and principal components of `spectra`, which has a row for each class
/// index. Each is a row of weights that gives unit variance; none repeats another, and there is at least one.
cv::Mat1f discriminantProjections(const cv::Mat1f& spectra, std::span<const int> classIndices,
                                  int classCount);

/// Fisher's discriminant of two sets of spectra, as a row of weights under which the mean of `marks` lies 1
/// above that of `ground`. Empty where they hardly differ.
cv::Mat1f fisherDirection(const cv::Mat1f& marks, const cv::Mat1f& ground);

} // namespace npc
