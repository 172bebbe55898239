#include "core/inspect/segmentation_change.hpp"

#include "core/learn/sites.hpp"

#include <opencv2/core.hpp>

#include <algorithm>

namespace npc {
namespace {

struct ChangeParameters {
    int cells = 48;
    double ofPage = 0.15;
    double ofWriting = 0.5;    ///< Of all that is not the commonest class.
    double leastOfPage = 0.03; ///< Less is never large, however little writing there is.
};
constexpr ChangeParameters changeParameters;

double shareBesideCommonest(const cv::Mat1b& sample) {
    std::array<double, classIdCount> counts{};
    std::ranges::for_each(sample, [&](ClassId id) { ++counts.at(id); });
    return 1 - std::ranges::max(counts) / static_cast<double>(sample.total());
}

} // namespace

cv::Mat1b sampleOfSegmentation(const Segmentation& segmentation, cv::Rect region, const Job& job) {
    const std::vector<cv::Rect> cells = evenCells(region, changeParameters.cells);
    std::vector<cv::Mat> rows(cells.size());
    parallelFor(static_cast<int>(cells.size()), job,
                [&](int index) { rows[index] = segmentation(cells[index]).clone().reshape(1, 1); });
    cv::Mat sample;
    cv::hconcat(rows, sample);
    return sample;
}

std::optional<double> largeChange(const cv::Mat1b& before, const cv::Mat1b& after) {
    const double changed = cv::countNonZero(before != after) / static_cast<double>(before.total());
    const double writing = std::max(shareBesideCommonest(before), shareBesideCommonest(after));
    return changed > std::clamp(changeParameters.ofWriting * writing, changeParameters.leastOfPage,
                                changeParameters.ofPage)
               ? std::optional(changed)
               : std::nullopt;
}

} // namespace npc
