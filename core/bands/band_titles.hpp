#pragma once

#include "core/labels/classes.hpp"
#include "core/page/band_source.hpp"

namespace npc {

/// What a band is called where people read it: "Mix for Undertext". Commands and JSON use its name.
std::string titleOf(const BandSource& band, const ClassList& classes);

/// "Ink and Bleed-through", or "all classes".
std::string aimText(const Aim& aim, const ClassList& classes);

} // namespace npc
