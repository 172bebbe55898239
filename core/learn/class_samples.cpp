#include "core/learn/class_samples.hpp"

#include "core/learn/sites.hpp"
#include "core/raster/neighbourhood.hpp"

#include <opencv2/core.hpp>

#include <algorithm>
#include <numeric>

namespace npc {
namespace {

struct ClassSampleParameters {
    int pixelsOfClass = 600;
    int sites = 80;          ///< For all classes together.
    double tailShare = 0.12; ///< A stroke through a word has at least this share of its paint on the lines.
    int surroundLevel = 4;   ///< A pixel of this pyramid level stands for the surroundings.
};
constexpr ClassSampleParameters classSampling;

float medianOfColumn(const cv::Mat1f& values) {
    return quantileOf(values, cv::Mat1b(values.size(), 255), 0.5).value_or(0);
}

/// Each spectrum less that of its surroundings.
cv::Mat1f localDifferences(const PixelSample& sample, const BandStack& stack) {
    const int level = classSampling.surroundLevel;
    cv::Mat1f differences = sample.spectra.clone();
    // Pixels of one site follow each other, and are read together.
    for (int first = 0, end = 0; first < differences.rows; first = end) {
        std::vector<cv::Point> coarse;
        for (; end < differences.rows && cv::norm(sample.pixels[end] - sample.pixels[first]) < 2 * siteSide;
             ++end) {
            coarse.emplace_back(sample.pixels[end].x >> level, sample.pixels[end].y >> level);
        }
        cv::Mat1f rows = differences.rowRange(first, end);
        rows -= stack.spectraAt(coarse, level);
    }
    return differences;
}

std::array<ContrastTail, 2> contrastTails(const PixelSample& sample, const BandStack& stack) {
    std::array<ContrastTail, 2> tails;
    const auto count = static_cast<int>(classSampling.tailShare * static_cast<double>(sample.pixels.size()));
    if (count == 0) {
        return tails;
    }
    const cv::Mat1f differences = localDifferences(sample, stack);
    cv::Mat1f variances;
    cv::Mat1f axes;
    cv::eigen(differences.t() * differences, variances, axes);
    const cv::Mat1f axis(axes.row(0) * (cv::sum(axes.row(0))[0] < 0 ? -1 : 1));
    const cv::Mat1f contrasts(differences * axis.t());
    std::vector<int> order(contrasts.rows);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int row) { return contrasts(row); });
    for (ContrastTail& tail : tails) {
        std::vector rows(order.begin(), order.begin() + count);
        tail.contrast = std::abs(contrasts(rows[count / 2]));
        std::ranges::sort(rows);
        for (const int row : rows) {
            tail.pixels.push_back(sample.pixels[row]);
            tail.spectra.push_back(sample.spectra.row(row));
        }
        std::ranges::reverse(order);
    }
    return tails;
}

} // namespace

cv::Mat1f medianSpectrum(const cv::Mat1f& spectra) {
    cv::Mat1f spectrum(1, spectra.cols);
    for (int column = 0; column < spectra.cols; ++column) {
        spectrum(column) = medianOfColumn(spectra.col(column));
    }
    return spectrum;
}

float PixelSample::levelUnder(const cv::Mat1f& direction) const {
    return spectra.empty() ? 0 : medianOfColumn(cv::Mat1f(spectra * direction.t()));
}

std::vector<ClassSample> sampleClasses(const BandStack& stack, const LabelMap& labels, const Job& job) {
    const std::vector<ClassId> classes = labels.classes();
    const Sites sites = labelledSites(stack, labels, affordableSites(classSampling.sites, stack),
                                      classSampling.pixelsOfClass * static_cast<int>(classes.size()));
    const cv::Mat1f spectra = spectraOf(stack, sites, 0, job);
    std::vector<ClassSample> samples(classes.size());
    for (int row = 0; const SitePixel& pixel : pixelsOf(sites)) {
        ClassSample& sample = samples[std::ranges::lower_bound(classes, pixel.id) - classes.begin()];
        sample.pixels.push_back(pixel.position);
        sample.spectra.push_back(spectra.row(row++));
    }
    parallelFor(static_cast<int>(samples.size()), job.silent(),
                [&](int index) { samples[index].tails = contrastTails(samples[index], stack); });
    return samples;
}

} // namespace npc
