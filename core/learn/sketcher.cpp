#include "core/learn/sketcher.hpp"

#include "core/learn/features.hpp"

#include <opencv2/imgproc.hpp>

namespace npc {
namespace {

Examples verdictsOf(const TrainedForest& trained, const Sites& sites, const Job& job) {
    const cv::Mat1f rows = describeSites(trained.channels, sites, job);
    Examples examples{cv::Mat1f(rows.rows, trained.channels.count()), {}};
    for (int row = 0; row < rows.rows; ++row) {
        examples.classIndices.push_back(trained.decide(rows[row], trained.pageWeights));
        for (int channel = 0; channel < trained.channels.count(); ++channel) {
            examples.features(row, channel) = rows(row, Features::ownValueIn(channel));
        }
    }
    return examples;
}

} // namespace

Sketcher::Sketcher(const TrainedForest& trained, const Sites& sites, std::vector<ClassId> classes,
                   const Job& job)
    : channels_(trained.channels),
      forest_(verdictsOf(trained, sites, job), static_cast<int>(classes.size()), 1, job),
      classes_(std::move(classes)) {}

cv::Mat Sketcher::sketch(cv::Rect area, int level) const {
    const cv::Rect coarse = atLevel(area, level);
    const Channels::Images images = channels_.read(coarse, level, Reduction::Sample);
    cv::Mat1b ids(coarse.size(), noClass);
    std::vector<float> values(images.channels.size());
    std::vector<float> probabilities(classes_.size());
    for (int at = 0; at < coarse.area(); ++at) {
        if (images.hasData[0][at] != 0) {
            std::ranges::transform(images.channels, values.begin(),
                                   [at](const cv::Mat1f& image) { return image[0][at]; });
            forest_.predict(values.data(), probabilities);
            ids[0][at] = classes_[std::ranges::max_element(probabilities) - probabilities.begin()];
        }
    }
    cv::Mat blocks;
    cv::resize(ids, blocks, coarse.size() * (1 << level), 0, 0, cv::INTER_NEAREST);
    return blocks(area - coarse.tl() * (1 << level));
}

} // namespace npc
