#pragma once

#include "core/book/batch.hpp"
#include "core/export/json_text.hpp"

namespace npc {

struct PageResults {
    Json entry; ///< In the summary.
    std::vector<Path> files;
};

/// Writes one page's results under the output, in files whose names start with `prefix`. `work` is the page
/// as it was read.
PageResults writePageResults(Pipeline& pipeline, const PageWork& work, const BatchRequest& request,
                             const std::string& prefix, const Job& job);
/// Removes what an earlier run wrote there, which must not pass for current if this one fails.
void removePageResults(const PageWork& work, const BatchRequest& request, const std::string& prefix);

} // namespace npc
