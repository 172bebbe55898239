#include "core/spectra/colorimetry.hpp"

#include <opencv2/core.hpp>

#include <algorithm>

namespace npc {
namespace {

constexpr int firstNm = 380;
constexpr int lastNm = 780;
const cv::Vec3d whitePoint(0.95047, 1, 1.08883);

/// By the fit of Wyman, Sloan and Shirley (2013).
cv::Vec3d observerAt(double nm) {
    const auto lobe = [nm](double centre, double below, double above) {
        return std::exp(-0.5 * std::pow((nm - centre) / (nm < centre ? below : above), 2));
    };
    return {1.056 * lobe(599.8, 37.9, 31.0) + 0.362 * lobe(442.0, 16.0, 26.7) -
                0.065 * lobe(501.1, 20.4, 26.2),
            0.821 * lobe(568.8, 46.9, 40.5) + 0.286 * lobe(530.9, 16.3, 31.1),
            1.217 * lobe(437.0, 11.8, 36.0) + 0.681 * lobe(459.0, 26.0, 13.8)};
}

double daylightAt(int nm) {
    // Every 10 nm.
    static constexpr std::array power{49.98,  54.65,  82.75,  91.49,  93.43,  86.68,  104.86, 117.01, 117.81,
                                      114.86, 115.92, 108.81, 109.35, 107.80, 104.79, 107.69, 104.41, 104.05,
                                      100.00, 96.33,  95.79,  88.69,  90.01,  89.60,  87.70,  83.29,  83.70,
                                      80.03,  80.21,  82.28,  78.28,  69.72,  71.61,  74.35,  61.60,  69.89,
                                      75.09,  63.59,  46.42,  66.81,  63.38};
    const std::size_t step = std::min<std::size_t>((nm - firstNm) / 10, power.size() - 2);
    return std::lerp(power[step], power[step + 1], (nm - firstNm) / 10.0 - static_cast<double>(step));
}

/// Each band's weight in the reflectance at `nm`, by a Catmull-Rom spline. It is level beyond the ends.
std::vector<double> splineWeights(const std::vector<double>& knots, double nm) {
    std::vector<double> weights(knots.size());
    const int last = static_cast<int>(knots.size()) - 1;
    const int next =
        std::clamp(static_cast<int>(std::ranges::lower_bound(knots, nm) - knots.begin()), 1, last);
    const double width = knots[next] - knots[next - 1];
    const double t = std::clamp((nm - knots[next - 1]) / width, 0.0, 1.0);
    weights[next - 1] = (1 + 2 * t) * (1 - t) * (1 - t);
    weights[next] = t * t * (3 - 2 * t);
    for (const auto& [knot, share] : {std::pair(next - 1, t * (1 - t) * (1 - t)), {next, t * t * (t - 1)}}) {
        const int below = std::max(0, knot - 1);
        const int above = std::min(last, knot + 1);
        weights[above] += share * width / (knots[above] - knots[below]);
        weights[below] -= share * width / (knots[above] - knots[below]);
    }
    return weights;
}

} // namespace

std::vector<cv::Vec3d> tristimulusWeights(const std::vector<double>& wavelengthsNm) {
    std::vector<cv::Vec3d> weights(wavelengthsNm.size());
    cv::Vec3d white;
    for (int nm = firstNm; nm <= lastNm; ++nm) {
        const cv::Vec3d seen = observerAt(nm) * daylightAt(nm);
        for (std::size_t band = 0; const double share : splineWeights(wavelengthsNm, nm)) {
            weights[band++] += share * seen;
        }
        white += seen;
    }
    for (cv::Vec3d& weight : weights) {
        cv::divide(weight.mul(whitePoint), white, weight);
    }
    return weights;
}

cv::Vec3d linearSrgbOf(const cv::Vec3d& xyz) {
    return cv::Matx33d(3.2406, -1.5372, -0.4986, -0.9689, 1.8758, 0.0415, 0.0557, -0.2040, 1.0570) * xyz;
}

double srgbEncoded(double linear) {
    return linear <= 0.0031308 ? 12.92 * std::max(0.0, linear)
                               : 1.055 * std::pow(std::min(1.0, linear), 1 / 2.4) - 0.055;
}

cv::Vec3d labOf(const cv::Vec3d& xyz) {
    const auto compressed = [&](int axis) {
        const double share = xyz[axis] / whitePoint[axis];
        return share > 216.0 / 24389 ? std::cbrt(share) : (24389.0 / 27 * share + 16) / 116;
    };
    return {116 * compressed(1) - 16, 500 * (compressed(0) - compressed(1)),
            200 * (compressed(1) - compressed(2))};
}

} // namespace npc
