#pragma once

#include "core/export/html_text.hpp"
#include "core/export/json_text.hpp"
#include "core/labels/classes.hpp"
#include "core/pagelist/page_list.hpp"

namespace npc {

/// Writes summary.json, summary.csv and contact-sheet.html. Nothing in them depends on when or in how
/// many runs the pages were treated.
void writeBatchSummary(const Path& folder, const Json& pages, const std::vector<LeftOutFile>& leftOut,
                       const ClassList& classes, const std::string& likeTitle);

/// The pages' thumbnails and remarks, as markup. With linked pictures it also shows the cleaned pages, and
/// links each page to its results.
std::string contactSheetOf(const Path& folder, const Json& pages, const ClassList& classes,
                           HtmlPictures pictures);
const char* contactSheetStyle();

Json leftOutRecords(const std::vector<LeftOutFile>& files);

} // namespace npc
