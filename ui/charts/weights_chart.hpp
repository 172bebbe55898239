#pragma once

#include "core/page/band_source.hpp"
#include "ui/charts/chart.hpp"

#include <memory>

namespace npc::ui {

/// A bar for the weight of each band in a mix. Null for a band that is no weighted sum.
std::shared_ptr<const Chart> weightsChart(const BandSource& band, const QString& title);

} // namespace npc::ui
