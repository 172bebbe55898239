#pragma once

#include "core/labels/classes.hpp"
#include "core/labels/label_map.hpp"

namespace npc {

/// The user's work on a page. Every id in `labels` is listed in `classes`.
struct Labelling {
    ClassList classes;
    LabelMap labels;

    bool operator==(const Labelling&) const = default;
};

} // namespace npc
