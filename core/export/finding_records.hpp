#pragma once

#include "core/export/json_text.hpp"
#include "core/page/finding.hpp"

// Findings as the commands and the reports write them.
namespace npc {

Json boxRecord(cv::Rect box);
Json findingRecords(const std::vector<Finding>& findings);
/// The fields `findings`, `dismissed` and `checked_share`.
Json inspectionRecord(const Inspection& inspection);

} // namespace npc
