#pragma once

#include "core/analysis/segmenter.hpp"

namespace npc {

/// The limits of a speck.
struct SpeckSize {
    int pixels = 0;
    int across = pixels; ///< Its greatest width and height.

    /// Well under the dot of an i, and under the eye of an e.
    static SpeckSize forPen(std::optional<double> width);
};

/// Gives each speck to the class that surrounds it most. The result does
/// not depend on how the page is cut into areas.
Segmentation withoutSpecks(Segmentation segmentation, cv::Size page, SpeckSize largest);

} // namespace npc
