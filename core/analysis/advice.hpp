#pragma once

#include "core/analysis/analysis.hpp"
#include "core/labels/classes.hpp"
#include "core/page/band_source.hpp"

namespace npc {

/// What would make the scores more trustworthy, in plain words, the most pressing first.
std::vector<std::string> adviceOn(const Analysis& analysis, const ClassList& classes,
                                  std::span<const BandSource> bands);

/// The bands that cannot be told from the best, best first. Empty without held-out figures.
std::vector<int> bandsTiedForBest(const Analysis& analysis);

/// How many more strokes each class needs for a held-out score, as a sentence; empty if none does.
std::string strokesWanted(const Sampling& sampling, const ClassList& classes);

} // namespace npc
