#pragma once

#include "core/pipeline/comparison_sheet.hpp"
#include "ui/report/report_content.hpp"

namespace npc::ui {

/// Both captures, the map, the list of changes and the sentences on the writing.
void addComparison(ReportContent& content, const ComparisonSheet& sheet, Pipeline& pipeline,
                   const ViewState& view);

/// The report on a page that has a later capture and no strokes, in the format that the extension names.
std::string writeComparisonReport(const Path& file, Pipeline& pipeline, const Project& project,
                                  const Job& job);

} // namespace npc::ui
