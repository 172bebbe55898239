#pragma once

#include "core/labels/label_map.hpp"
#include "core/support/text.hpp"

#include <opencv2/core/types.hpp>

namespace npc::bench {

/// Straight strokes of each class in turn. The same every time.
LabelMap randomStrokes(cv::Size size, int count, int classes, double brush);

/// Simulated strokes by an ordinary hand on the ink, bleed-through and parchment of one copy of the sample
/// page in a capture. Each seed takes another copy.
void addHandStrokes(LabelMap& labels, int seed, int strokesOfClass);

/// Writes a page, a folder with `bands` and `truth.png`, tiled 2 x 2 and with simulated strokes in
/// `hand.png`. Returns its folder, under `root`.
Path tiledPage(const Path& page, const Path& root);

/// A generated capture: the sample page mirrored to size with sensor noise, as 16-bit TIFF strips,
/// with simulated strokes on its writing, and eighty random ones of four classes that mean nothing.
struct Capture {
    Path folder;
    cv::Size size;
    int bandCount = 0;

    /// Writes it under `root`, unless it is there already.
    Capture(const Path& root, double megapixels, int bands, bool lzw = false);

    Path bands() const { return folder / "bands"; }
    Path band(int index) const;
    Path strokes() const { return folder / "strokes.png"; }
    Path handStrokes() const { return folder / "hand.png"; }
    /// The first band as an 8-bit PNG.
    Path png() const;
};

} // namespace npc::bench
