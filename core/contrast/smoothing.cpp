#include "core/contrast/smoothing.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace npc {
namespace {

/// In the units of Binning::position.
double bandwidthOf(const std::vector<double>& shares, const Binning& binning, std::int64_t pixels) {
    double mean = 0;
    for (int bin = 0; bin < binning.size(); ++bin) {
        mean += shares[bin] * binning.position(bin);
    }
    double variance = 0;
    double below = 0;
    ValueRange quartiles;
    for (int bin = 0; bin < binning.size(); below += shares[bin++]) {
        variance += shares[bin] * (binning.position(bin) - mean) * (binning.position(bin) - mean);
        quartiles.low = below <= 0.25 ? binning.position(bin) : quartiles.low;
        quartiles.high = below <= 0.75 ? binning.position(bin) : quartiles.high;
    }
    const double spread =
        quartiles.width() > 0 ? std::min(std::sqrt(variance), quartiles.width() / 1.34) : std::sqrt(variance);
    return 0.9 * spread * std::pow(static_cast<double>(pixels), -0.2);
}

std::vector<double> smoothed(const std::vector<double>& shares, const Binning& binning, double bandwidth) {
    constexpr double reach = 4;
    const int size = binning.size();
    const auto below = [bandwidth](double offset) {
        return std::erfc(-offset / bandwidth / std::sqrt(2.0)) / 2;
    };
    // Equal bins all have the same kernel, and there may be many of them.
    const bool equal = binning.kind() == Binning::Kind::EqualWidth;
    const int radius = static_cast<int>(std::min<double>(reach * bandwidth, size));
    std::vector<double> steps;
    for (int offset = -radius; equal && offset <= radius; ++offset) {
        steps.push_back(below(offset + 0.5));
    }
    std::vector<double> density(size);
    for (int from = 0; from < size; ++from) {
        if (shares[from] == 0) {
            continue;
        }
        const double centre = binning.position(from);
        const auto near = [&](int bin) {
            return bin >= 0 && bin < size &&
                   (equal ? std::abs(bin - from) <= radius
                          : std::abs(binning.position(bin) - centre) <= reach * bandwidth);
        };
        int bin = from;
        while (near(bin - 1)) {
            --bin;
        }
        // The outermost bins in reach take the tails, so that nothing is lost.
        for (double given = 0; near(bin); ++bin) {
            const double upTo =
                !near(bin + 1) ? 1
                : equal        ? steps[bin - from + radius]
                        : below(std::midpoint(binning.position(bin), binning.position(bin + 1)) - centre);
            density[bin] += shares[from] * (upTo - given);
            given = upTo;
        }
    }
    return density;
}

Distributions smoothedDensities(const ClassHistograms& histograms, const Binning& binning) {
    Distributions distributions = relativeHistograms(histograms);
    for (Distribution& one : distributions) {
        const double bandwidth = bandwidthOf(one.shares, binning, histograms.total(one.id));
        if (bandwidth > 0 && std::isfinite(bandwidth)) {
            one.shares = smoothed(one.shares, binning, bandwidth);
        }
    }
    return distributions;
}

} // namespace

Distributions distributionsOf(const ClassHistograms& histograms, const Binning& binning, bool smooth) {
    return smooth ? smoothedDensities(histograms, binning) : relativeHistograms(histograms);
}

} // namespace npc
