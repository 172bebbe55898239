#pragma once

#include "core/demo/pen.hpp"

namespace npc::demo {

/// Draws a large Q, with pen flourishes inside it and down the margin on its left.
void drawInitial(Sheet& sheet, cv::Point2f centre, float radius);

} // namespace npc::demo
