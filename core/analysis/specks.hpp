#pragma once

#include "core/analysis/segmenter.hpp"

namespace npc {

/// Gives each speck of at most `largest` pixels to the class that surrounds it most. The result does
/// not depend on how the page is cut into areas.
Segmentation withoutSpecks(Segmentation segmentation, cv::Size page, int largest);

} // namespace npc
