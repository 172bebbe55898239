#pragma once

#include "core/learn/band_stack.hpp"
#include "core/page/page.hpp"

namespace npc {

/// Whether the values are taken to be proportional to the light. A scientific camera stores them so, in more
/// than 8 bits. Colour pictures and 8-bit ones are made for a screen.
bool isLinear(const PageSource& page);

/// The bands of the front that have been read, as all learning sees them.
BandStack stackOf(const Page& page, const std::optional<cv::Rect>& region);

} // namespace npc
