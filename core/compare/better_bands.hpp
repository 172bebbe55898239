#pragma once

#include "core/analysis/analysis.hpp"
#include "core/page/page.hpp"

namespace npc {

struct BetterBands {
    LoadedPage loaded; ///< With the best band of each kind added.
    Analysis analysis;
    int bestCaptured = 0;
    int bestDerived = 0; ///< By the held-out score where there is one.
};

/// Tries every kind of derived band.
BetterBands findBetterBands(const LoadedPage& loaded, const LabelMap& labels, const ScoreSettings& settings,
                            const Job& job = {});

} // namespace npc
