#pragma once

#include "core/learn/forest_rule.hpp"

namespace npc {

/// Learns from `labels`, which lie in the stack's region and have at least one class. Deterministic.
ForestRule learnForest(const BandStack& stack, const LabelMap& labels, const Method& method = {},
                       const Job& job = {});

} // namespace npc
