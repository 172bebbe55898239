#pragma once

#include "core/page/recipe.hpp"
#include "core/raster/band.hpp"
#include "core/support/job.hpp"

namespace npc {

/// Principal, minimum-noise or independent components of `region`, at most six, the strongest first.
/// They need no labels.
std::vector<Recipe> fitComponents(DerivedKind kind, const std::vector<BandPtr>& bands, cv::Rect region,
                                  const Job& job = {});

} // namespace npc
