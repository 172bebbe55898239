#pragma once

#include "core/view/compositor.hpp"

#include <functional>

namespace npc {

/// The images of `planes` moved by `shift`. What comes into view is taken from `sample`, which makes the same
/// planes for a part of the screen.
Planes shifted(Planes planes, cv::Point shift, const std::function<Planes(cv::Rect part)>& sample);

/// The two strips of `screen` that come into view when its content moves by `shift`.
std::array<cv::Rect, 2> uncoveredBy(cv::Point shift, cv::Size screen);

/// Moves the content of `image`, and leaves those strips as they were.
void shiftInPlace(cv::Mat& image, cv::Point shift);

} // namespace npc
