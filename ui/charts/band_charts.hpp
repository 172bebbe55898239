#pragma once

#include "core/analysis/analysis.hpp"
#include "core/page/band_source.hpp"
#include "ui/charts/chart.hpp"

namespace npc {
struct SpectraSheet;
}

// Charts along the bands: by wavelength where at least two have one, and otherwise in the bands' order.
namespace npc::ui {

/// The paper's NPC, the held-out one with its interval, and the chance level. Null without scores.
std::shared_ptr<const Chart> npcChart(const Analysis& analysis, std::span<const BandSource> bands);

/// Each curve with its interval, and the page's values under the pointer if there are any. The `focused`
/// curve is drawn with what it resembles. Null without any curve.
std::shared_ptr<const Chart> spectraChart(const SpectraSheet& sheet,
                                          const std::vector<std::optional<double>>& underPointer = {},
                                          std::optional<int> focused = {});

} // namespace npc::ui
