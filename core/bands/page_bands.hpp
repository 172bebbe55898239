#pragma once

#include "core/cache/band_loading.hpp"

namespace npc {

/// Makes every band of a page that is null in `have`: captured ones as they are decoded, starting at
/// `first`, then the corrected, then the derived.
void loadPageBands(std::span<const BandSource> sources, std::vector<BandPtr> have, int first,
                   const BandObserver& observer, const Job& job);

/// All the bands, or an error.
std::vector<BandPtr> loadPageBands(std::span<const BandSource> sources, std::vector<BandPtr> have = {},
                                   const Job& job = {});

} // namespace npc
