#pragma once

#include "core/labels/labelling.hpp"
#include "core/page/page_source.hpp"
#include "core/raster/band.hpp"

namespace npc {

/// Bands in one frame, with their labels. A copy is a cheap snapshot that any thread may read.
struct Page {
    PageSource source;
    std::vector<BandPtr> bands; ///< One for each of the source's; null until it has been read.
    Labelling labelling{};

    /// The bands that are not derived, whether or not they have been read.
    std::vector<int> captured() const;
    /// Those of them that are in the page's own frame: neither another capture nor the back.
    std::vector<int> ownBands() const;
    /// Those that show this side of the leaf, which the forest learns from.
    std::vector<int> frontBands() const;
    /// The bands of the front that mixes are made of. The L of a colour image is itself a mix.
    std::vector<int> mixable() const;
    /// Throws unless all of them have been read, so that no result comes from a part of the page unawares.
    std::vector<BandPtr> bandsAt(const std::vector<int>& indices) const;
    /// The bands of the front that have been read so far, for tools that may make do with those.
    std::vector<BandPtr> capturedSoFar() const;
};

std::vector<ValueSummary> summariesOf(const std::vector<BandPtr>& bands);

} // namespace npc
