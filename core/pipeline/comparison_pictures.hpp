#pragma once

#include "core/pipeline/pipeline.hpp"
#include "core/view/layers.hpp"
#include "core/view/view_state.hpp"

namespace npc {

/// The two captures in their own colours, or the change map, as the view's look says. Without colours they
/// show the band at `index`.
Picture comparisonPictureOf(Pipeline& pipeline, const ViewState& view, int index);

} // namespace npc
