#pragma once

#include "core/page/band_source.hpp"

namespace npc {

/// The one of `others` that stands for `bands[index]` in another set of captures: by wavelength, by
/// the name without what all its set's names share, or by order where there are equally many.
std::optional<int> counterpartOf(std::span<const BandSource> bands, int index,
                                 std::span<const BandSource> others);

} // namespace npc
