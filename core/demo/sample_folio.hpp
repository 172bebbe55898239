#pragma once

#include <opencv2/core/mat.hpp>

#include <vector>

namespace npc {

/// The class ids in the sample's truth.
enum class SampleClass { Ink = 1, BleedThrough, Background, RedInk, Undertext };

struct SampleBand {
    int wavelengthNm = 0;
    cv::Mat values; ///< 12-bit values in CV_16U, as many cameras deliver them.
};

/// A synthetic multispectral folio. No part of it was photographed.
struct SampleFolio {
    std::vector<SampleBand> bands; ///< In wavelength order.
    cv::Mat truth;                 ///< CV_8U: the SampleClass of every pixel.
    cv::Mat strokes;               ///< CV_8U: simulated strokes of the first three classes, 0 elsewhere.
};

/// Draws the same folio every time.
SampleFolio drawSampleFolio();

} // namespace npc
