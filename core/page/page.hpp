#pragma once

#include "core/page/page_source.hpp"
#include "core/raster/band.hpp"

namespace npc {

/// A page with the pixels of its bands.
struct LoadedPage {
    PageSource page;
    std::vector<BandPtr> bands; ///< Null for one that has not been read.

    /// The bands that have been read and are not derived.
    std::vector<int> capturedIndices() const;
    std::vector<BandPtr> captured() const { return bandsAt(capturedIndices()); }
    /// The captured bands that mixes are made of. The L of a colour image is itself a mix.
    std::vector<int> mixable() const;
    std::vector<BandPtr> bandsAt(const std::vector<int>& indices) const;
};

std::vector<ValueSummary> summariesOf(const std::vector<BandPtr>& bands);

} // namespace npc
