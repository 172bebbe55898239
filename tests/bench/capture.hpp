#pragma once

#include "core/labels/label_map.hpp"
#include "core/support/text.hpp"

#include <opencv2/core/types.hpp>

namespace npc::bench {

/// Straight strokes of each class in turn. The same every time.
LabelMap randomStrokes(cv::Size size, int count, int classes, double brush);

/// A generated capture: the sample page mirrored to size with sensor noise, as 16-bit TIFF strips,
/// and eighty random strokes of four classes that load the program and mean nothing.
struct Capture {
    Path folder;
    cv::Size size;
    int bandCount = 0;

    /// Writes it under `root`, unless it is there already.
    Capture(const Path& root, double megapixels, int bands, bool lzw = false);

    Path bands() const { return folder / "bands"; }
    Path band(int index) const;
    Path strokes() const { return folder / "strokes.png"; }
    /// The first band as an 8-bit PNG.
    Path png() const;
};

} // namespace npc::bench
