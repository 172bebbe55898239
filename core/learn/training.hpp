#pragma once

#include "core/learn/forest_rule.hpp"

namespace npc {

/// Learns from `labels`, which lie in the stack's region and have at least one class. The pen's width is
/// found from the strokes unless it is given. Deterministic.
ForestRule learnForest(const BandStack& stack, const LabelMap& labels, std::optional<double> penWidth = {},
                       const Job& job = {});

} // namespace npc
