#pragma once

#include "core/analysis/analysis.hpp"
#include "core/export/table.hpp"
#include "core/labels/classes.hpp"
#include "core/page/page_source.hpp"

namespace npc {

/// The scores of all of a page's bands, with all that is needed to print them.
struct ScoreSheet {
    PageSource page;
    ClassList classes;
    Analysis analysis;
    std::vector<std::string> warnings;
    std::vector<std::string> advice;

    /// Adds the warnings of the page and of the scores to `labelWarnings`.
    ScoreSheet(PageSource source, ClassList classList, Analysis scores,
               const std::vector<std::string>& labelWarnings = {});

    std::string json() const;
    /// One row a band, best first.
    Table table() const;
};

} // namespace npc
