#pragma once

#include <opencv2/core/matx.hpp>

#include <vector>

// The CIE 1931 observer under D65.
namespace npc {

/// Each band's weight in X, Y and Z, for a reflectance that runs smoothly from band to band. The wavelengths
/// ascend. A perfect white gives the white point, with a Y of 1.
std::vector<cv::Vec3d> tristimulusWeights(const std::vector<double>& wavelengthsNm);

cv::Vec3d linearSrgbOf(const cv::Vec3d& xyz);
/// From 0 to 1, for one linear channel.
double srgbEncoded(double linear);
cv::Vec3d labOf(const cv::Vec3d& xyz);

} // namespace npc
