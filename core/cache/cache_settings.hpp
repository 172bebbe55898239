#pragma once

#include "core/support/text.hpp"

#include <cstdint>

namespace npc {

/// Where decoded bands are kept and how much room they may take. Both programs follow it.
struct CacheSettings {
    Path folder;
    std::uint64_t capacity = std::uint64_t{20} << 30;

    /// The user's saved choice, or the defaults. NPC_CACHE_DIR overrides the folder.
    static CacheSettings load();
    void save() const;
};

} // namespace npc
