#pragma once

#include "tests/support/hand.hpp"
#include "tests/support/warps.hpp"

namespace npc::test {

/// `values` as a second session would photograph them: turned, scaled, bent, unevenly lit and noisy.
inline cv::Mat1b photographedAgain(const cv::Mat& values, int seed, double noiseLevel = 3) {
    cv::RNG random(7919 * static_cast<std::uint64_t>(seed));
    cv::Mat1f light;
    cv::resize(noise({3, 3}, CV_32F, 0.75, 1, seed), light, values.size(), 0, 0, cv::INTER_CUBIC);
    cv::Mat1f grain(values.size());
    random.fill(grain, cv::RNG::NORMAL, 0, noiseLevel);
    const double degrees = random.uniform(-2.0, 2.0);
    const Distortion moved(values.size(), degrees, random.uniform(0.97, 1.03), 4, seed);
    return cv::Mat(moved.of(cv::Mat1f(values)).mul(light) + grain);
}

/// A written page, and the same after a treatment that took some ink away and left a spot.
struct TreatedPage {
    WrittenPage before = writtenPage();
    cv::Mat1b treated = before.values.clone();
    cv::Point loss;
    cv::Point spot{320, 30};

    TreatedPage() {
        cv::Mat1f ink;
        cv::blur(cv::Mat1f(before.truth == 1), ink, {15, 15});
        cv::minMaxLoc(ink(cv::Rect(100, 100, 400, 200)), nullptr, nullptr, nullptr, &loss);
        loss += cv::Point(100, 100);
        cv::circle(treated, loss, 8, 210, cv::FILLED);
        cv::circle(treated, spot, 8, 150, cv::FILLED);
    }
};

} // namespace npc::test
