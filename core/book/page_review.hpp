#pragma once

#include "core/book/book.hpp"

namespace npc {

enum class PageState { Waiting, Segmented, InDoubt, Painted, Checked, Failed };
inline constexpr std::array pageStateNames{"waiting", "segmented", "in doubt",
                                           "painted", "checked",   "failed"};

/// What a quick look at one page under the book's rule shows.
struct PageReview {
    /// Above this doubt, strokes on the page are worth the user's time.
    static constexpr double muchDoubt = 0.25;

    std::optional<double> doubt{}; ///< As Rule::doubt gives it. Empty while there is no rule.
    std::vector<std::string> warnings{};
    std::string error{};

    /// A bad page gives a review with an error.
    static PageReview of(const Book& book, int page, const Job& job, bool evenIfLarge = true);
    PageState stateIn(const Book& book, int page) const;
};

/// The page to paint next: of those that are neither painted nor checked, the one that the rule is least sure
/// of.
std::optional<int> leastSurePage(const Book& book, const std::map<int, PageReview>& reviews);

} // namespace npc
