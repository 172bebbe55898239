#pragma once

#include "core/analysis/segmenter.hpp"
#include "core/labels/classes.hpp"
#include "core/view/layers.hpp"
#include "core/view/overlay_style.hpp"

namespace npc {

/// The segmentation of `region`, worked out whole on all cores.
LabelMap segmentAll(const Segmentation& segmentation, cv::Size page, cv::Rect region, const Job& job);

/// A small picture of `region` as CV_8UC3: `layers`, with the classes `found` in `mode`, and `labels`.
/// Either map may be null.
cv::Mat overviewOf(const Layers& layers, cv::Rect region, cv::Size box, const ClassList& classes,
                   OverlayMode mode, const LabelMap* found, const LabelMap* labels);

} // namespace npc
