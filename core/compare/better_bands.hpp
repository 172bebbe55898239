#pragma once

#include "core/analysis/analysis.hpp"
#include "core/page/page.hpp"

namespace npc {

struct BetterBands {
    Page page; ///< With the best band of each kind added.
    Analysis analysis;
    int bestCaptured = 0;
    int bestDerived = 0; ///< By the held-out score where there is one.
    /// Of the whole search over the best captured band, with both chosen again in each fold. Empty where the
    /// strokes are too few.
    std::optional<Gain> gain{};

    /// The band to read a revealed class in. A higher NPC may come from making the covering writing lighter
    /// than the parchment, so this is the canonical variate, which makes the two alike, wherever there is
    /// one.
    int mostLegible() const;
};

/// Tries every kind of derived band.
BetterBands findBetterBands(const Page& page, const Method& method, const Job& job = {});

} // namespace npc
