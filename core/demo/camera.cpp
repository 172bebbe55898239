#include "core/demo/camera.hpp"

#include <array>

namespace npc::demo {
namespace {

constexpr double fullScale = 4095;

/// One band: the natural-log optical density of a full layer of each material, and the sensor's noise.
struct Response {
    int wavelengthNm;
    double skin;
    double texture;
    double stain;
    double ink;
    double redInk;
    double bleedThrough;
    double undertext;
    double noise; ///< A share of full scale; the sensor is weakest at both ends of the spectrum.
};

// Plausible shapes, not measurements. Iron-gall ink fades in the infrared; vermilion stops absorbing near
// 600 nm; short waves barely enter the skin, so they show its surface and not the other side's writing.
// clang-format off
constexpr std::array<Response, 8> responses{{
    // nm  skin  texture stain  ink   red   bleed  under  noise
    {365,  0.62, 0.200,  0.75,  1.40, 1.25, 0.10,  0.620, 0.013},
    {450,  0.46, 0.150,  0.66,  1.95, 1.55, 0.39,  0.150, 0.008},
    {505,  0.34, 0.120,  0.50,  1.80, 1.55, 0.39,  0.095, 0.006},
    {570,  0.26, 0.075,  0.27,  1.50, 1.28, 0.37,  0.050, 0.005},
    {625,  0.20, 0.080,  0.25,  1.20, 0.14, 0.29,  0.035, 0.006},
    {700,  0.19, 0.062,  0.19,  0.66, 0.05, 0.18,  0.015, 0.007},
    {850,  0.17, 0.055,  0.10,  0.21, 0.02, 0.07,  0.000, 0.011},
    {940,  0.18, 0.050,  0.06,  0.10, 0.01, 0.04,  0.000, 0.016},
}};
// clang-format on

// The notice is in the scribe's ink, so that it is kept with the text, but it never fades from view.
constexpr double leastNoticeDensity = 0.4;
constexpr double rulingDensity = 0.4;

cv::Mat reflectance(const Parchment& parchment, const Writing& writing, const Response& response) {
    cv::Mat logarithm = -response.skin - parchment.shade;
    const auto absorb = [&](const cv::Mat& amount, double density) {
        cv::scaleAdd(amount, -density, logarithm, logarithm);
    };
    absorb(parchment.texture, response.texture);
    absorb(parchment.stain, response.stain);
    absorb(writing.ink, response.ink);
    absorb(writing.redInk, response.redInk);
    absorb(writing.bleedThrough, response.bleedThrough);
    absorb(writing.undertext, response.undertext);
    absorb(writing.ruling, rulingDensity);
    absorb(writing.notice, std::max(response.ink, leastNoticeDensity));
    cv::exp(logarithm, logarithm);
    return logarithm;
}

cv::Mat record(const cv::Mat& light, double noise, cv::RNG& rng) {
    cv::Mat signal(light.size(), CV_32F);
    rng.fill(signal, cv::RNG::NORMAL, 0, noise);
    signal += light;
    cv::Mat values;
    signal.convertTo(values, CV_16U, fullScale);
    return cv::min(values, fullScale);
}

} // namespace

std::vector<SampleBand> simulateBands(const Parchment& parchment, const Writing& writing, cv::RNG& rng) {
    std::vector<SampleBand> bands;
    bands.reserve(responses.size());
    for (const Response& response : responses) {
        bands.push_back(
            {response.wavelengthNm, record(reflectance(parchment, writing, response), response.noise, rng)});
    }
    return bands;
}

} // namespace npc::demo
