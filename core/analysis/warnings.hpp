#pragma once

#include "core/analysis/analysis.hpp"
#include "core/labels/labelling.hpp"
#include "core/page/band_source.hpp"

namespace npc {

/// Why the labels cannot give a score by `method`; empty if they can. `origin` names where they came from.
std::string obstacleToScoring(const Labelling& labelling, const Method& method, const std::string& origin);
/// Throws that obstacle.
void requireScorable(const Labelling& labelling, const Method& method, const std::string& origin);

/// Throws unless the band's score, which may be null, gives a rule to segment by.
void requireSegmentable(const BandScore* score, const std::string& bandName);

/// What a reader of these scores must know: classes that took no part, values outside the range.
std::vector<std::string> scoreWarnings(const Analysis& analysis, const ClassList& classes,
                                       std::span<const BandSource> bands);

} // namespace npc
