#pragma once

#include <opencv2/core.hpp>

namespace npc::demo {

/// CV_8U: simulated brush strokes of Ink, BleedThrough and Background, each inside its class in `truth`.
cv::Mat simulateStrokes(const cv::Mat& truth, cv::RNG& rng);

} // namespace npc::demo
