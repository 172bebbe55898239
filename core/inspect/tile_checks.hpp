#pragma once

#include "core/inspect/calls.hpp"
#include "core/inspect/evidence.hpp"
#include "core/inspect/painted_look.hpp"
#include "core/labels/labelling.hpp"

namespace npc {

/// A segmented page, and all that it is checked against. It refers to its arguments.
struct CheckedPage {
    const BandStack& stack; ///< On the scale of the look.
    const Labelling& labelling;
    const PaintedLook& look;
    CallSource calls; ///< At the look's level.
};

/// What the checks have seen in some tiles. Counts are in pixels of the look's level.
struct Observations {
    std::map<Concern, Evidence> concerns;
    double pixels = 0;        ///< That have data.
    double writing = 0;       ///< That are classed as any writing.
    double besideWriting = 0; ///< Of area classes, close to the writing.

    void add(const Observations& more);
};

/// `tile` is in the pixels of the look's level.
Observations checkTile(const CheckedPage& page, cv::Rect tile);

} // namespace npc
