#pragma once

#include "core/analysis/analysis.hpp"
#include "core/labels/classes.hpp"
#include "core/page/band_source.hpp"
#include "ui/charts/chart.hpp"

// Charts along the bands: by wavelength where at least two have one, and otherwise in the bands' order.
namespace npc::ui {

/// The paper's NPC, the held-out one with its interval, and the chance level. Null without scores.
std::shared_ptr<const Chart> npcChart(const Analysis& analysis, std::span<const BandSource> bands);

/// Each class's mean and standard deviation, and the values under the pointer if there are any.
std::shared_ptr<const Chart> spectraChart(const Analysis& analysis, std::span<const BandSource> bands,
                                          const ClassList& classes,
                                          const std::vector<std::optional<double>>& underPointer = {});

} // namespace npc::ui
