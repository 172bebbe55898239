#pragma once

#include "core/labels/label_map.hpp"
#include "core/learn/forest_rule.hpp"

namespace npc {

/// What counts as a speck: a mark that is small beside the pen, and smaller than any clear mark that is
/// painted as writing. Vowel points stay once one of them is painted. `rule` removes no specks yet.
SpeckSize speckLimit(const ForestRule& rule, const BandStack& stack, const LabelMap& labels, const Job& job);

} // namespace npc
