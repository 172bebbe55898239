#pragma once

#include "core/analysis/analysis.hpp"
#include "core/page/page_source.hpp"

namespace npc {

/// The same figures as analyse() and addStatistics() give, from one pass over the files that keeps no band.
Analysis analyseFiles(const PageSource& page, const LabelMap& allLabels, const Method& method,
                      const Job& job = {});

} // namespace npc
