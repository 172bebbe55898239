#pragma once

#include "core/raster/bin_mapper.hpp"
#include "core/view/compositor.hpp"
#include "core/view/layers.hpp"
#include "core/view/stretch.hpp"
#include "core/view/viewport.hpp"

// Resamples a band to the screen. The cost follows the screen's size, not the page's. Each result
// has the screen's size, and is meaningful inside pageOnScreen().
namespace npc {

/// The screen pixels whose centres lie on the page.
cv::Rect pageOnScreen(const Viewport& viewport, cv::Size page);

/// Display greys as CV_8U: averaged when reduced, crisp when magnified.
cv::Mat sampleGreys(const Band& band, const Stretch& stretch, const Viewport& viewport);

/// Bins as CV_32S, each that of a true page pixel within one screen pixel of its place. So an
/// overlay at any zoom shows only what an export holds.
cv::Mat sampleBins(const Band& band, const BinMapper& mapper, const Viewport& viewport);

/// Sets the greys of `planes`, and for three layers the green and blue too.
void sampleLayers(const Layers& layers, const Viewport& viewport, Planes& planes);

} // namespace npc
