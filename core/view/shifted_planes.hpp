#pragma once

#include "core/view/compositor.hpp"

#include <functional>

namespace npc {

/// The images of `planes` moved by `shift`. What comes into view is taken from `sample`, which makes the same
/// planes for a part of the screen.
Planes shifted(Planes planes, cv::Point shift, const std::function<Planes(cv::Rect part)>& sample);

} // namespace npc
