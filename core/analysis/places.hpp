#pragma once

#include "core/contrast/distributions.hpp"
#include "core/contrast/sampling.hpp"
#include "core/labels/label_map.hpp"

namespace npc {

/// The labels' places, and where each patch lies.
struct Places {
    Sampling sampling;
    std::vector<cv::Rect> patchBounds;
};

/// Strokes that touch are one place, and a long stroke or a large area is cut into several. With a
/// pair, only its two classes take part.
Places findPlaces(const LabelMap& labels, const std::optional<ClassPair>& pair = {});

} // namespace npc
