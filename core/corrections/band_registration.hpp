#pragma once

#include "core/page/page.hpp"
#include "core/support/job.hpp"

namespace npc {

struct Registration {
    PageSource page;                    ///< Each band says which parts of it are still out of line.
    std::vector<std::string> done;      ///< For each band that was moved: what was done and what is left.
    std::vector<std::string> unmatched; ///< The names of the bands that could not be matched.
    /// A band that stayed, and the one that most needs a look. Empty where all were in line.
    std::optional<std::array<std::string, 2>> compared{};

    /// All of it in words.
    std::string account() const;
};

struct RegistrationRequest {
    std::optional<cv::Rect> region{}; ///< What is to be matched.
    bool shiftsAlone = false;
};

/// Brings the page's own bands into line with most of them, each by the simplest model that fits, and checks
/// the result.
Registration registerBands(const Page& page, const RegistrationRequest& request = {}, const Job& job = {});

/// Names the bands that are out of line by enough for a warning; empty if there are none. It is quick then,
/// and does not look at the whole page.
std::string shiftsToWarnOf(const Page& page, const Job& job = {});

} // namespace npc
