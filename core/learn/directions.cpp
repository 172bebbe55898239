#include "core/learn/directions.hpp"

#include <opencv2/core.hpp>

#include <algorithm>

namespace npc {
namespace {

struct Scatter {
    cv::Mat1d within;
    cv::Mat1d between;
};

/// Every class counts the same, however much of it is painted.
Scatter scatterOf(const cv::Mat1f& spectra, std::span<const int> classIndices, int classCount) {
    cv::Mat1d rows;
    spectra.convertTo(rows, CV_64F);
    cv::Mat1d means = cv::Mat1d::zeros(classCount, rows.cols);
    std::vector<double> counts(classCount);
    for (const int index : classIndices) {
        ++counts[index];
    }
    for (int row = 0; row < rows.rows; ++row) {
        for (int band = 0; band < rows.cols; ++band) {
            means(classIndices[row], band) += rows(row, band) / counts[classIndices[row]];
        }
    }
    for (int row = 0; row < rows.rows; ++row) {
        const int index = classIndices[row];
        for (int band = 0; band < rows.cols; ++band) {
            rows(row, band) = (rows(row, band) - means(index, band)) / std::sqrt(counts[index]);
        }
    }
    cv::Mat centre;
    cv::reduce(means, centre, 0, cv::REDUCE_AVG);
    Scatter scatter;
    cv::mulTransposed(rows, scatter.within, true, cv::noArray(), 1.0 / classCount);
    cv::mulTransposed(means, scatter.between, true, centre, 1.0 / classCount);
    return scatter;
}

/// As rows, the largest eigenvalue's first.
cv::Mat1d eigenvectorsOf(const cv::Mat& symmetric, cv::Mat1d& values) {
    cv::Mat1d vectors;
    cv::eigen(symmetric, values, vectors);
    return vectors;
}

cv::Mat1d canonicalVariates(const Scatter& scatter) {
    // The ridge keeps duplicate and constant bands harmless, and noise from being taken for contrast.
    const double ridge = 0.03 * cv::trace(scatter.within)[0] / scatter.within.rows + 1e-9;
    cv::Mat1d values;
    cv::Mat1d whitening = eigenvectorsOf(scatter.within, values);
    for (int row = 0; row < whitening.rows; ++row) {
        whitening.row(row) /= std::sqrt(std::max(values(row), 0.0) + ridge);
    }
    return cv::Mat(eigenvectorsOf(whitening * scatter.between * whitening.t(), values) * whitening);
}

} // namespace

cv::Mat1f tellingDirections(const cv::Mat1f& spectra, std::span<const int> classIndices, int classCount) {
    constexpr int mostOfEachKind = 3;
    constexpr double sameCorrelation = 0.999;
    constexpr double noVariance = 1e-12;
    if (classIndices.empty()) {
        return cv::Mat1f::zeros(1, spectra.cols);
    }
    const Scatter scatter = scatterOf(spectra, classIndices, classCount);
    const cv::Mat1d total(scatter.within + scatter.between);
    const int components = std::min(mostOfEachKind, total.rows);
    cv::Mat1d variances;
    cv::Mat1d candidates;
    cv::vconcat(canonicalVariates(scatter).rowRange(0, std::clamp(classCount - 1, 1, components)),
                eigenvectorsOf(total, variances).rowRange(0, components), candidates);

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

cv::Mat1f partingDirection(const cv::Mat1f& marks, const cv::Mat1f& ground) {
    if (marks.empty() || ground.empty()) {
        return {};
    }
    cv::Mat1f both;
    cv::vconcat(marks, ground, both);
    std::vector<int> classIndices(both.rows, 1);
    std::fill_n(classIndices.begin(), marks.rows, 0);
    const cv::Mat1f direction(canonicalVariates(scatterOf(both, classIndices, 2)).row(0));
    const double gap = cv::mean(marks * direction.t())[0] - cv::mean(ground * direction.t())[0];
    constexpr double leastGap = 0.6; // In deviations within a set.
    return std::abs(gap) > leastGap ? cv::Mat1f(direction / gap) : cv::Mat1f();
}

} // namespace npc
