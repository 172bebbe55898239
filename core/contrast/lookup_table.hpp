#pragma once

#include "core/contrast/binning.hpp"
#include "core/contrast/distributions.hpp"

namespace npc {

/// What becomes of values that no label has hit.
enum class Unseen { Nearest, None, First };

/// The class of each bin: a whole segmentation rule.
using LookupTable = std::vector<ClassId>;

/// Gives each bin to the class with the highest share in it, the lowest id on a tie.
LookupTable makeLookupTable(const Distributions& distributions, const Binning& binning, Unseen unseen);

} // namespace npc
