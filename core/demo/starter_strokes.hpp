#pragma once

#include <opencv2/core.hpp>

namespace npc::demo {

/// CV_8U: simulated brush strokes of Ink, BleedThrough and Background. As a hand's do, they waver and
/// spill over the edges of the writing in `truth`, and the background is painted in the open.
cv::Mat simulateStrokes(const cv::Mat& truth, cv::RNG& rng);

} // namespace npc::demo
