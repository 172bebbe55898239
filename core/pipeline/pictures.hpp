#pragma once

#include "core/pipeline/pipeline.hpp"
#include "core/view/layers.hpp"
#include "core/view/view_state.hpp"

namespace npc {

// The pictures of a page, for the window, the exports and the report.

/// Whether the page has the bands for this look.
bool offersLook(const PageSource& page, Look look, bool hasLater = false);

/// What `view` draws under the overlay, with the band at `index` on view. Throws where the page or its labels
/// do not allow that look. Zoomed out, a large cleaned page is sketched, from `found` if that is given.
Picture pictureOf(Pipeline& pipeline, const ViewState& view, int index, const LabelMap* found = nullptr);

/// That band with the class `id` dark on light. noClass stands for the method's revealed class, or else the
/// first.
Layers revealedLayers(Pipeline& pipeline, const ViewState& view, int index, ClassId id = noClass);

} // namespace npc
