#pragma once

#include "core/cache/band_loading.hpp"
#include "core/page/page.hpp"

namespace npc {

/// Makes every band of a page that is null in `have`: captured ones as they are decoded, starting at
/// `first`, then the corrected, then the derived.
void loadPageBands(std::span<const BandSource> sources, std::vector<BandPtr> have, int first,
                   const BandObserver& observer, const Job& job, Keeping keeping = Keeping::InMemoryIfSmall);

/// All the bands, or an error.
std::vector<BandPtr> loadPageBands(std::span<const BandSource> sources, std::vector<BandPtr> have = {},
                                   const Job& job = {});

/// Reads those of these bands that the page has not got yet, with what they are made from.
void readBands(Page& page, const std::vector<int>& indices, const std::function<Job()>& job,
               Keeping keeping = Keeping::InMemoryIfSmall);

} // namespace npc
