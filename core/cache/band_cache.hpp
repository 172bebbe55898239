#pragma once

#include "core/cache/cache_entry.hpp"
#include "core/cache/cache_settings.hpp"
#include "core/page/band_source.hpp"

namespace npc {

/// The folder of decoded bands. Any number of threads and processes may use it at once. It touches
/// only files with its own extensions, so the folder may hold others.
class BandCache {
public:
    explicit BandCache(CacheSettings settings = CacheSettings::load()) : settings_(std::move(settings)) {}

    const CacheSettings& settings() const { return settings_; }

    /// Null unless this very file, unchanged, was decoded before.
    BandPtr find(const BandSource& source) const;
    /// Makes room and starts an entry. Throws if the disk is full or the folder cannot be written.
    std::shared_ptr<CacheEntry> create(const BandSource& source) const;

    std::uint64_t bytesUsed() const;
    /// Removes what killed processes left, then the entries unused for longest, until at most `bytes`
    /// remain. Entries in use stay, so an open page may exceed the capacity.
    void shrinkTo(std::uint64_t bytes) const;

private:
    Path fileFor(const BandSource& source) const;

    CacheSettings settings_;
};

} // namespace npc
