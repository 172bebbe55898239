#pragma once

#include "core/page/band_source.hpp"
#include "core/support/job.hpp"

namespace npc {

/// The bands of one file, in its own order. Wavelengths come from what the file holds, not from its name.
std::vector<BandSource> bandsOfFile(const Path& file, const Job& job = {});

} // namespace npc
