#pragma once

#include "core/bands/computed_band.hpp"
#include "core/page/band_source.hpp"

namespace npc {

BandPtr deriveBand(const Recipe& recipe, const std::vector<BandPtr>& inputs, const Job& job = {});

/// `raw` corrected as `correction` says. `flat` and `dark` are null where it names none.
BandPtr correctBand(const BandPtr& raw, const BandPtr& flat, const BandPtr& dark,
                    const Correction& correction, const Job& job = {});

/// What a derived or corrected band is made of, in words and numbers; empty for a plain one.
std::string recipeText(const BandSource& band);

/// What a warp takes out, and what is left.
std::string warpText(const Warp& warp);

} // namespace npc
