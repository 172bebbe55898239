#pragma once

#include "core/contrast/class_histograms.hpp"

#include <set>

namespace npc {

enum class OverlayMode {
    Off,
    Tint,          ///< The classes' colours over the band.
    Solid,         ///< The classes' colours alone.
    OneClass,      ///< One class in black on white.
    Doubt,         ///< Unseen values and close calls.
    Contradictions ///< The labelled pixels that the segmentation gives to another class.
};

/// What stands in a lookup table, in place of classes, for OverlayMode::Doubt.
namespace doubt {
constexpr ClassId unseen = 1;
constexpr ClassId closeCall = 2;

constexpr std::uint32_t unseenColour = 0x6a1b9a;
constexpr std::uint32_t closeCallColour = 0xf0e442;
constexpr std::uint32_t contradictedColour = 0xff1f5b;
} // namespace doubt

struct OverlayStyle {
    OverlayMode mode = OverlayMode::Tint;
    double opacity = 0.4;
    ClassId isolated = 1;
    std::set<ClassId> hidden;
    bool showLabels = true;

    bool showsClasses() const {
        return mode == OverlayMode::Tint || mode == OverlayMode::Solid || mode == OverlayMode::OneClass;
    }
    bool operator==(const OverlayStyle&) const = default;
};

} // namespace npc
