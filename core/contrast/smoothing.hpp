#pragma once

#include "core/contrast/binning.hpp"
#include "core/contrast/distributions.hpp"

namespace npc {

/// Each class's density as a Gaussian kernel estimate, of the width that Silverman's rule gives it,
/// integrated over the bins. Their NPC is the paper's continuous one.
Distributions smoothedDensities(const ClassHistograms& histograms, const Binning& binning);

/// The densities if `smooth`, or else the plain relative histograms.
Distributions distributionsOf(const ClassHistograms& histograms, const Binning& binning, bool smooth);

} // namespace npc
