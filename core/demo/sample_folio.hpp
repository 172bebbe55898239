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

/// How one page of the sample book differs from the sample page.
struct SampleLeaf {
    int number = 0; ///< Each has another text and other stains.
    double light = 1;
    bool blank = false;
};

/// Draws the same folio every time.
SampleFolio drawSampleFolio(SampleLeaf leaf = {});

} // namespace npc
