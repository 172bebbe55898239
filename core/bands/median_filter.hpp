#pragma once

#include "core/support/job.hpp"

#include <opencv2/core/mat.hpp>

namespace npc {

/// Each pixel's upper median of the finite values within `reach` pixels across and down, or `fallback` where
/// there are none. OpenCV's takes floats only up to a reach of 2, and knows no holes.
cv::Mat1f medianFiltered(const cv::Mat1f& image, int reach, float fallback, const Job& job = {});

} // namespace npc
