#pragma once

#include "core/export/json_text.hpp"
#include "core/page/finding.hpp"

// Findings as the commands and the reports write them.
namespace npc {

Json findingRecords(const std::vector<Finding>& findings);
/// The fields `findings`, `dismissed` and `checked_share`.
Json inspectionRecord(const Inspection& inspection);
/// Where the finding lies, in words.
std::string placeText(const Finding& finding);

} // namespace npc
