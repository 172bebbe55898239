#include "core/learn/projections.hpp"

#include "core/algebra/class_scatter.hpp"

#include <algorithm>

namespace npc {
constexpr double bandNoise = 0.03;

cv::Mat1f discriminantProjections(const cv::Mat1f& spectra, std::span<const int> classIndices,
                                  int classCount) {
    constexpr int mostOfEachKind = 3;
    constexpr double sameCorrelation = 0.999;
    constexpr double noVariance = 1e-12;
    if (classIndices.empty()) {
        return cv::Mat1f::zeros(1, spectra.cols);
    }
    const ClassScatter scatter(Matrix(spectra), classIndices, classCount);
    const cv::Mat1d total(scatter.within + scatter.between);
    const int components = std::min(mostOfEachKind, total.rows);
    cv::Mat1d variances;
    cv::Mat1d axes;
    cv::eigen(total, variances, axes);
    cv::Mat1d candidates;
    cv::vconcat(scatter.canonicalVariates(bandNoise).rowRange(0, std::clamp(classCount - 1, 1, components)),
                axes.rowRange(0, components), candidates);

    const cv::Mat1d covariance(candidates * total * candidates.t());
    cv::Mat1f directions;
    std::vector<int> kept;
    for (int row = 0; row < candidates.rows; ++row) {
        const double variance = covariance(row, row);
        const auto repeats = [&](int other) {
            return std::abs(covariance(row, other)) >=
                   sameCorrelation * std::sqrt(variance * covariance(other, other));
        };
        if (variance > noVariance && std::ranges::none_of(kept, repeats)) {
            kept.push_back(row);
            directions.push_back(cv::Mat1f(candidates.row(row) / std::sqrt(variance)));
        }
    }
    // Labelled pixels that are all alike may still differ in their surroundings.
    return kept.empty() ? cv::Mat1f(1, spectra.cols, 1.0F) : directions;
}

cv::Mat1f fisherDirection(const cv::Mat1f& marks, const cv::Mat1f& ground) {
    if (marks.empty() || ground.empty()) {
        return {};
    }
    cv::Mat1f both;
    cv::vconcat(marks, ground, both);
    std::vector<int> classIndices(both.rows, 1);
    std::fill_n(classIndices.begin(), marks.rows, 0);
    const cv::Mat1f direction(
        ClassScatter(Matrix(both), classIndices, 2).canonicalVariates(bandNoise).row(0));
    const double gap = cv::mean(marks * direction.t())[0] - cv::mean(ground * direction.t())[0];
    constexpr double leastGap = 0.6; // In deviations within a set.
    return std::abs(gap) > leastGap ? cv::Mat1f(direction / gap) : cv::Mat1f();
}

} // namespace npc
