#pragma once

#include "tests/support/fixtures.hpp"

#include <opencv2/imgproc.hpp>

namespace npc::test {

/// Twelve upright lines on parchment, beside a white target, in eight bands of unequal exposure. The first
/// six are painted as class 1, and the others far more loosely as class 2.
struct TwoInks {
    static constexpr std::array wavelengths{420, 460, 500, 540, 580, 620, 660, 700};
    const cv::Rect white{10, 10, 40, 40};
    cv::Mat1b strokes = cv::Mat1b::zeros(240, 680);

    TwoInks() {
        for (int line = 0; line < 12; ++line) {
            strokes(withWidth(line, line < 6 ? 5 : 15)) = line < 6 ? 1 : 2;
        }
    }

    static cv::Rect withWidth(int line, int width) { return {90 + 48 * line - width / 2, 60, width, 120}; }
    static double parchment(int nm) { return 0.45 + (nm - 420) * 0.001; }
    /// The absorbance of a brown ink, and of a black one.
    static double brown(int nm) { return 2.2 - (nm - 420) * 0.005; }
    static double black(int /*nm*/) { return 1.6; }

    /// The first six lines are brown.
    cv::Mat1w band(int nm, double secondAbsorbance) const {
        cv::Mat1f light(strokes.size(), static_cast<float>(parchment(nm)));
        cv::RNG random(1);
        for (int line = 0; line < 12; ++line) {
            light(withWidth(line, 7)) *=
                std::exp(-(line < 6 ? brown(nm) : secondAbsorbance) * random.uniform(0.95, 1.05));
        }
        cv::GaussianBlur(light, light, {}, 0.7);
        light(white) = 0.99F;
        return cv::Mat(
            (light + noise(light.size(), CV_32F, -0.01, 0.01, nm)) * (20000 + 61 * (nm * 7 % 300)) + 500);
    }
};

} // namespace npc::test
