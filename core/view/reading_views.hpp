#pragma once

#include "core/labels/label_map.hpp"
#include "core/view/layers.hpp"

namespace npc {

// Ways to look at faint writing.

/// `band` in display greys, with each part of the page stretched for itself.
Layers withLocalContrast(const BandPtr& band, const DisplayLevels& levels);

/// Whether the class is lighter on this band than the other labelled ones are on average.
bool isLighterThanRest(const Band& band, const LabelMap& labels, ClassId id, const Job& job = {});

/// The revealed class in its colour, as `band` shows it, over the writing that covers it, faint in its own.
/// That is taken from whichever of the `captured` bands shows it best. A gap in a letter can then be told
/// from a covered place.
Picture revealedAndCovering(const BandPtr& band, const std::vector<BandPtr>& captured, const LabelMap& labels,
                            const ClassList& classes, ClassId revealed, const Job& job = {});

} // namespace npc
