#pragma once

#include "core/contrast/held_out.hpp"
#include "core/labels/label_map.hpp"
#include "core/learn/band_stack.hpp"
#include "core/page/method.hpp"

namespace npc {

/// The NPC by the error-rate formula of the very segmentation that learnForest gives, learnt again without
/// each fold. With a pair, it is how well the segmentation parts those two. `labels` lie in the stack's
/// region. Empty where they are too few or too close together.
std::optional<HeldOut> heldOutOfForest(const BandStack& stack, const LabelMap& labels,
                                       const Method& method = {}, const Job& job = {});

} // namespace npc
