#pragma once

#include "core/labels/label_map.hpp"
#include "core/learn/band_stack.hpp"

namespace npc {

/// Bands with the labels that lie in their region.
struct PaintedStack {
    BandStack stack;
    LabelMap labels;
};

/// Several pages as one, each on its own scale and one below the other, so that whatever learns from a page
/// can learn from a book. No pixel is copied. A single page is returned as it is.
PaintedStack mosaicOf(const std::vector<PaintedStack>& pages);

/// One band with the values that the stack gives it: a mean of 0, and a range of about 1.
BandPtr standardBandOf(const BandStack& stack, int band);

} // namespace npc
