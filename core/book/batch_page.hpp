#pragma once

#include "core/book/batch.hpp"
#include "core/export/json_text.hpp"

namespace npc {

/// Writes one page's results under the output, in files whose names start with `prefix`, and returns its
/// entry in the summary. `work` is the page as it was read.
Json writePageResults(Pipeline& pipeline, const PageWork& work, const BatchRequest& request,
                      const std::string& prefix, const Job& job);
/// Removes what an earlier run wrote there, which must not pass for current if this one fails.
void removePageResults(const PageWork& work, const BatchRequest& request, const std::string& prefix);

} // namespace npc
