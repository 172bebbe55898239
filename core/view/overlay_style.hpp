#pragma once

#include "core/contrast/class_histograms.hpp"

#include <set>

namespace npc {

enum class OverlayMode {
    Off,
    Tint,    ///< The classes' colours over the band.
    Solid,   ///< The classes' colours alone.
    OneClass ///< One class in black on white.
};

struct OverlayStyle {
    OverlayMode mode = OverlayMode::Tint;
    double opacity = 0.4;
    ClassId isolated = 1;
    std::set<ClassId> hidden;
    bool showLabels = true;

    bool operator==(const OverlayStyle&) const = default;
};

} // namespace npc
