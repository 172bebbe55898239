#pragma once

#include "core/labels/classes.hpp"
#include "core/labels/label_map.hpp"

namespace npc {

/// The user's work on a page. Every id in its maps is listed in `classes`.
struct Labelling {
    ClassList classes;
    LabelMap labels;
    /// They overrule the segmentation, and are never scored or learnt from.
    LabelMap retouches = LabelMap(labels.size());

    /// Clears or merges classes in both maps.
    void remap(const ClassMapping& mapping) {
        labels.remap(mapping);
        retouches.remap(mapping);
    }
    bool isBlank() const { return labels.tiles().empty() && retouches.tiles().empty(); }

    bool operator==(const Labelling&) const = default;
};

} // namespace npc
