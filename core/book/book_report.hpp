#pragma once

#include "core/book/book.hpp"

namespace npc {

/// Writes report.html and bands.csv: the method, the ranking of the bands over the book, and every page of a
/// run. The report links to the pictures beside it, so it stays small.
void writeBookReport(const Path& folder, const Json& pages, const std::vector<LeftOutFile>& leftOut,
                     const Book& book, const Job& job);

/// What the ranking says, and how far it can be trusted.
std::string findingOf(const BookRanking& ranking);

} // namespace npc
