#pragma once

#include "core/page/image_plane.hpp"

#include <functional>

namespace npc {

/// Gives the plane this ICC profile if it is sound, and is for the grey or the RGB that the plane stores.
void takeColourProfile(ImagePlane& plane, const std::string& bytes);

/// Converts CV_8UC3 or CV_16UC3 pixels from an RGB profile to CV_8UC3 in sRGB. Without one they are sRGB
/// already. The result is safe on any thread.
std::function<cv::Mat(const cv::Mat&)> convertingToSrgb(const std::string& profile, int depth);

} // namespace npc
