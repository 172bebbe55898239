#pragma once

#include "core/analysis/analysis.hpp"
#include "core/page/page_source.hpp"

namespace npc {

/// addStatistics for a page that may have bands fitted to the labels: those are fitted again in each fold.
void addPageStatistics(Analysis& analysis, const PageSource& page, const Job& job = {});

} // namespace npc
