#pragma once

#include "core/analysis/analysis.hpp"
#include "core/page/page.hpp"

namespace npc {

struct BandSubset {
    std::vector<int> bands; ///< Indices into the page's.
    double npc = 0;
};

/// Which few bands together are enough?
struct SubsetAnswer {
    std::vector<BandSubset> best; ///< The best single band, pair and triple, as far as there are so many.
    double allBands = 0;

    /// The smallest set within 0.01 of the highest figure here; null if none is.
    const BandSubset* enough() const;
    std::string finding(const PageSource& page) const;
};

/// Scores sets of captured bands by the held-out NPC of a Gaussian classifier on them. Throws if the
/// labels are too few to hold any out.
SubsetAnswer findBandSubsets(const Page& page, const Method& method, const Job& job = {});

} // namespace npc
