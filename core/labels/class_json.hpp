#pragma once

#include "core/labels/classes.hpp"

// The classes as they travel in the metadata of our own images.
namespace npc {

/// ASCII only, which every image format's text fields can hold.
std::string classesToText(const ClassList& classes);

/// Empty where the text is not ours.
ClassList classesFromText(const std::string& text);

} // namespace npc
