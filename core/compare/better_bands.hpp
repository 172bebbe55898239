#pragma once

#include "core/analysis/analysis.hpp"
#include "core/page/page.hpp"

namespace npc {

struct BetterBands {
    Page page; ///< With the best band of each kind added.
    Analysis analysis;
    int bestCaptured = 0;
    int bestDerived = 0; ///< By the held-out score where there is one.
};

/// Tries every kind of derived band.
BetterBands findBetterBands(const Page& page, const Method& method, const Job& job = {});

} // namespace npc
