#pragma once

#include "core/labels/label_map.hpp"
#include "core/learn/forest_rule.hpp"
#include "core/page/method.hpp"

namespace npc {

/// Learns from `labels`, which lie in the stack's region and have at least one class. Deterministic.
ForestRule learnForest(const BandStack& stack, const LabelMap& labels, const Method& method = {},
                       const Job& job = {});

} // namespace npc
