#pragma once

#include "core/labels/label_map.hpp"
#include "core/view/viewport.hpp"

namespace npc {

/// What becomes of rows that miss the centres of the screen's pixels. A segmentation fills the screen without
/// them.
enum class ThinRuns { Shown, Skipped };

/// Draws the class ids of `labels` into `area` of `plane`, a CV_8U image of the screen. Zoomed out,
/// a stroke thinner than a screen pixel stays visible.
void drawLabels(const LabelMap& labels, const Viewport& viewport, cv::Rect area, cv::Mat& plane,
                ThinRuns thin = ThinRuns::Shown);

/// The same for the whole screen.
cv::Mat labelPlaneOf(const LabelMap& labels, const Viewport& viewport, ThinRuns thin = ThinRuns::Shown);

/// The page pixels whose class `edit` changed lie within this.
cv::Rect changedArea(const LabelEdit& edit, const TileGrid& grid);

} // namespace npc
