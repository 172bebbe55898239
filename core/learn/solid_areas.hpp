#pragma once

#include "core/learn/writing.hpp"

namespace npc {

/// Areas that have the tone of a writing class and are much wider than its lines. The features look too short
/// a distance to tell them apart, so they are told apart by their size and place.
struct SolidAreas {
    cv::Mat1b backdrop; ///< Very long, or at the edge of the page: a black cloth, a binding or a shadow.
    cv::Mat1b blots;    ///< Smaller, and with a sharp outline: an initial, a heading or a drop of ink.

    /// Both are empty where there are none.
    bool empty() const { return backdrop.empty(); }
};

/// For `area` of `level`. The result does not depend on how the page is cut into areas.
SolidAreas findSolidAreas(const BandStack& stack, const Writing& writing, cv::Rect area, int level);

/// What the strokes leave open about the solid areas of one writing class.
struct SolidAreaRule {
    Writing writing;
    bool dropsBackdrop = true; ///< Not if such areas are painted as this writing, or as a class of their own.
    bool fillsBlots = true;    ///< Not if blots are painted as another class.
};

} // namespace npc
