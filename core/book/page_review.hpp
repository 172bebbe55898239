#pragma once

#include "core/book/book.hpp"

namespace npc {

enum class PageState { Waiting, Segmented, InDoubt, Painted, Checked, Failed };
inline constexpr std::array pageStateNames{"waiting", "segmented", "in doubt",
                                           "painted", "checked",   "failed"};

/// What a quick look at one page under the book's rule shows.
struct PageReview {
    std::optional<double> doubt{}; ///< Doubt::share. Empty while there is no rule.
    std::vector<std::string> warnings{};
    std::string error{};
    bool isBlank = false;
    std::vector<LeftOutFile> leftOut{}; ///< As picturesSkippedIn gives them.
    Inspection inspection{};            ///< The open findings.

    /// A bad page gives a review with an error.
    static PageReview of(const Book& book, int page, const Job& job, bool evenIfLarge = true);
    PageState stateIn(const Book& book, int page) const;
};

/// The images among a page's files that turned out to be none of its bands.
std::vector<LeftOutFile> picturesSkippedIn(const PageSource& page);

/// The page to paint next: of those that are neither painted, checked nor blank, the one whose findings
/// weigh most. Among equals, it is the one with the most close calls.
std::optional<int> leastSurePage(const Book& book, const std::map<int, PageReview>& reviews);

} // namespace npc
