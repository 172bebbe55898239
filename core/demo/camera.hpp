#pragma once

#include "core/demo/parchment.hpp"
#include "core/demo/sample_folio.hpp"
#include "core/demo/writing.hpp"

#include <vector>

namespace npc::demo {

/// What a 12-bit camera would record of the leaf under each light, in wavelength order.
std::vector<SampleBand> simulateBands(const Parchment& parchment, const Writing& writing, cv::RNG& rng);

} // namespace npc::demo
