#pragma once

#include "core/labels/label_map.hpp"
#include "core/learn/band_stack.hpp"

namespace npc {

struct PixelSample {
    std::vector<cv::Point> pixels;
    cv::Mat1f spectra; ///< A row for each pixel.

    /// The median under a row of weights; 0 for an empty sample.
    float levelUnder(const cv::Mat1f& direction) const;
};

/// The pixels of a sample that differ most from their surroundings, all in the same way. If the strokes cross
/// writing, these are the pixels on its lines.
struct ContrastTail : PixelSample {
    double contrast = 0; ///< Their median difference from their surroundings, in the bands' range.
};

/// A sample of one class's painted pixels.
struct ClassSample : PixelSample {
    std::array<ContrastTail, 2> tails; ///< The dark one and the light one.
};

/// `spectra` has at least one row.
cv::Mat1f medianSpectrum(const cv::Mat1f& spectra);

/// One for each class of `labels`.
std::vector<ClassSample> sampleClasses(const BandStack& stack, const LabelMap& labels, const Job& job);

} // namespace npc
