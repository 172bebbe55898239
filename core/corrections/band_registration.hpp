#pragma once

#include "core/page/page.hpp"
#include "core/support/job.hpp"

namespace npc {

struct Registration {
    PageSource page;
    std::vector<std::string> done;      ///< For each band that was moved: what was done and what is left.
    std::vector<std::string> unmatched; ///< The names of the bands that could not be matched.
    /// The band that stayed, and the one that was moved most. Empty where none was.
    std::optional<std::array<std::string, 2>> compared{};

    /// All of it in words.
    std::string account() const;
};

/// Brings the page's own bands into line with most of them, each by the simplest model that fits.
Registration registerBands(const Page& page, const Job& job = {});

} // namespace npc
