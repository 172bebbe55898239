#pragma once

#include "core/learn/solid_areas.hpp"

// Corrections to a forest's votes that need more context than its features have.
namespace npc {

/// How far filterVotes looks, in pixels of the level. A border of that width is left meaningless.
int voteFilterReach(const std::vector<Writing>& writing, int level);

/// Settles which of several kinds of writing a line belongs to. `votes` has an image for each class.
void filterVotes(ChannelImages& votes, const std::vector<Writing>& writing, int level);

/// Takes a backdrop out of the writing, and fills its blots. `votes` cover `area` of `level`.
void applySolidAreas(ChannelImages& votes, const SolidAreaRule& rule, const BandStack& stack, cv::Rect area,
                     int level);

} // namespace npc
