#pragma once

#include "core/formats/reading_choices.hpp"
#include "core/page/band_source.hpp"
#include "core/support/job.hpp"

namespace npc {

/// The bands of one file, in its own order. Wavelengths come from what the file holds, not from its name.
std::vector<BandSource> bandsOfFile(const Path& file, const Job& job = {},
                                    const ReadingChoices& choices = {});

} // namespace npc
