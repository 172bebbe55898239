#pragma once

#include "core/contrast/binning.hpp"
#include "core/contrast/distributions.hpp"

namespace npc {

/// The plain relative histograms. If `smooth`, each class's density instead: a Gaussian kernel estimate of
/// the width that Silverman's rule gives it, integrated over the bins. Their NPC is the paper's continuous
/// one.
Distributions distributionsOf(const ClassHistograms& histograms, const Binning& binning, bool smooth);

} // namespace npc
