#pragma once

#include <opencv2/core.hpp>

namespace npc::demo {

/// CV_32F noise with mean 0 and a deviation near 1, whose blotches are about `grain` pixels in size.
cv::Mat smoothNoise(cv::Size size, cv::Size grain, cv::RNG& rng);

} // namespace npc::demo
