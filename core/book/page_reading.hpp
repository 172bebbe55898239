#pragma once

#include "core/page/page_source.hpp"
#include "core/survey/survey.hpp"

namespace npc {

/// How the pages of a book or a batch are read: as was asked for, and otherwise as its painted page was.
class PageReading {
public:
    PageReading() = default;
    PageReading(ReadingChoices asked, const PageSource& like);

    /// The painted page's array and axes settle only what the files leave in doubt.
    Survey survey(const std::vector<Path>& inputs, const Job& job) const;
    /// All of `inputs` as one page, whatever their names say; or only that plane of the one file.
    PageSource page(const std::vector<Path>& inputs, std::optional<int> plane, const Job& job) const;
    /// Empty for the usual reading.
    std::string stamp() const;

private:
    ReadingChoices choices_;
    std::string likelyArray_;
    std::string likelyAxes_;
};

} // namespace npc
