#pragma once

#include <opencv2/core/mat.hpp>

#include <string>

namespace npc {

/// Of bytes that are grey, or red, green and blue. `xmp` may be empty.
std::string encodeJpeg(const cv::Mat& pixels, const std::string& xmp = {});

} // namespace npc
