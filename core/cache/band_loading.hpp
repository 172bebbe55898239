#pragma once

#include "core/cache/band_cache.hpp"
#include "core/support/job.hpp"

namespace npc {

/// Whether these bands are so small that they are kept in memory and not in the cache.
bool fitsInMemory(std::span<const BandSource> sources);

/// Bands that are held beside the open page go to the cache, however small they are.
enum class Keeping { InMemoryIfSmall, OnDisk };

/// Told of each band, on a loading thread, as soon as its fate is known.
struct BandObserver {
    std::function<void(int index, const BandPtr& band)> arrived;
    /// Without this, the first failure ends the loading and is thrown.
    std::function<void(int index, const std::string& message)> failed{};
};

/// Makes the bands readable by tile, from the cache or by decoding each file once. The first
/// gets every core, so that there is soon something to show.
void loadBands(std::span<const BandSource> sources, const BandCache& cache, const BandObserver& observer,
               const Job& job, Keeping keeping = Keeping::InMemoryIfSmall);

/// All the bands, or an error.
std::vector<BandPtr> loadAllBands(std::span<const BandSource> sources, const Job& job = {},
                                  const BandCache& cache = BandCache());

} // namespace npc
