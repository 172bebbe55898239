#pragma once

#include "core/analysis/analysis.hpp"
#include "core/page/page.hpp"

namespace npc {

struct BandSubset {
    std::vector<int> bands; ///< Indices into the page's.
    /// Held out, with a set of this size chosen again in each fold; and its 95% interval.
    double npc = 0;
    double low = 0;
    double high = 0;

    /// Below a half, the classes overlap more than they part.
    bool separates() const { return low > 0 && npc >= 0.5; }
};

/// Which few bands together are enough?
struct SubsetAnswer {
    std::vector<BandSubset> best; ///< The best single band, pair and triple, as far as there are so many.
    double allBands = 0;

    /// The smallest set that separates, and is within 0.01 of the highest figure here; null if none is.
    const BandSubset* enough() const;
    std::string finding(const PageSource& page) const;
};

/// Scores sets of captured bands by the held-out NPC of a Gaussian classifier on them. Throws if the
/// labels are too few to hold any out.
SubsetAnswer findBandSubsets(const Page& page, const Method& method, const Job& job = {});

} // namespace npc
