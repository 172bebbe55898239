#pragma once

#include "core/page/page_source.hpp"
#include "core/support/job.hpp"

// What the commands say on standard error.
namespace npc::cli {

void printWarnings(const std::vector<std::string>& warnings);
void printSkipped(const PageSource& page);

/// Shows a percentage after `activity`, if standard error is a terminal and the work takes a while.
/// Ctrl+C cancels it, so that unfinished files are removed.
Job terminalJob(const std::string& activity);

} // namespace npc::cli
