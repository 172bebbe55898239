#pragma once

#include "core/book/book.hpp"
#include "core/pipeline/export_kinds.hpp"
#include "core/project/project.hpp"

namespace npc {

struct BatchRequest {
    std::vector<Path> folders; ///< Or single images, or projects.
    Path output;
    std::vector<std::string> kinds{}; ///< Of export, for each page, besides its segmentation.
    decltype(ExportRequest::addKey) addKey{};
    int shard = 0; ///< This run takes the folders whose place in the list leaves this remainder.
    int shardCount = 1;

    /// Gives every page its rule, and must be set before a run. Without `folders`, its own pages are treated.
    std::optional<Book> book{};
    std::set<std::string> only{}; ///< The names of the pages to treat; empty for all.
    ReadingChoices reading{};
    bool asShown = false;   ///< Pictures are turned and mirrored as the view is.
    bool keepDepth = false; ///< As in an ExportRequest.
    /// Writes a report for each page that has a score. That takes fonts, which core has not.
    std::function<void(const Path& file, Pipeline&, const Project&, const Job&)> writeReport{};

    void useBook(Book taught);
};

struct BatchOutcome {
    int done = 0;
    int skipped = 0; ///< Finished earlier, and still current.
    int failed = 0;
    int warned = 0;  ///< Of those that are done or skipped.
    int leftOut = 0; ///< Files of a book that are in no page.
};

using BatchTeller = std::function<void(const std::string&)>;

/// Treats each page, going on after a bad one. `tell` gets a line for each. A whole run, as opposed to a
/// shard, ends with the summaries. Any number of runs may share an output.
BatchOutcome runBatch(const BatchRequest& request, const BatchTeller& tell, const Job& job);

/// Writes the summaries and the report from what the runs have left. Returns how many pages
/// have no result.
int mergeBatch(const BatchRequest& request, const BatchTeller& tell, const Job& job = {});

} // namespace npc
