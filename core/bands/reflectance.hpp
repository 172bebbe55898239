#pragma once

#include "core/bands/computed_band.hpp"
#include "core/page/band_source.hpp"

namespace npc {

/// A sample of the values in `box`, as floats with NaN where there are no data.
cv::Mat1f valuesInBox(const Band& band, cv::Rect box);

/// `band` as a share of the light that a perfect white would give. `source` is the band's, and has a white
/// target. The channels of a colour photograph are first decoded from sRGB. Throws if the target has no
/// light.
BandPtr reflectanceOf(const BandPtr& band, const BandSource& source, const Job& job);

} // namespace npc
