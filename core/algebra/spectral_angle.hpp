#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

namespace npc {

/// In degrees, from the sums of the products of two spectra. NaN where one of them is zero.
inline double spectralAngle(double product, double firstSquared, double secondSquared) {
    return std::acos(std::clamp(product / std::sqrt(firstSquared * secondSquared), -1.0, 1.0)) * 180 /
           std::numbers::pi;
}

/// The angle between two spectra, which depends on their shapes alone. A band that one of them lacks is left
/// out.
inline double spectralAngle(std::span<const double> first, std::span<const double> second) {
    double product = 0;
    double firstSquared = 0;
    double secondSquared = 0;
    for (std::size_t band = 0; band < first.size(); ++band) {
        if (std::isfinite(first[band] + second[band])) {
            product += first[band] * second[band];
            firstSquared += first[band] * first[band];
            secondSquared += second[band] * second[band];
        }
    }
    return spectralAngle(product, firstSquared, secondSquared);
}

} // namespace npc
