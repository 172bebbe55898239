#pragma once

#include "core/export/json_text.hpp"
#include "core/labels/classes.hpp"
#include "core/support/text.hpp"

namespace npc {

/// Writes summary.json, summary.csv and contact-sheet.html. Nothing in them depends on when or in how
/// many runs the pages were treated.
void writeBatchSummary(const Path& folder, const Json& pages, const ClassList& classes,
                       const std::string& likeTitle);

/// The pages' thumbnails and remarks, as markup.
std::string contactSheetOf(const Path& folder, const Json& pages, const ClassList& classes);
const char* contactSheetStyle();

} // namespace npc
