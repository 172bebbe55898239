#include "core/learn/leaf_bounds.hpp"

#include "core/raster/neighbourhood.hpp"

#include <opencv2/core.hpp>

namespace npc {
namespace {

struct LeafBoundsParameters {
    int thumbnailSide = 128;    ///< The thumbnail is the finest level that is at most twice as long as this.
    double darkShare = 0.35;    ///< Of the brightness in the middle of the page. A backdrop is darker.
    double mostDarkShare = 0.5; ///< Of the pixels in a row or column of the leaf.
};
constexpr LeafBoundsParameters leafParameters;

} // namespace

cv::Rect leafBounds(const Band& band) {
    const cv::Rect page({}, band.size());
    int level = 0;
    while (level + 1 < band.layout().levelCount() &&
           std::max(page.width, page.height) >> (level + 1) >= leafParameters.thumbnailSide) {
        ++level;
    }
    cv::Mat1f values;
    band.region(band.layout().grid(level).bounds(), level).convertTo(values, CV_32F);
    const cv::Rect whole({}, values.size());
    const cv::Rect middle(whole.width / 4, whole.height / 4, whole.width / 2, whole.height / 2);
    const auto brightness =
        middle.empty() ? std::nullopt : quantileOf(values(middle), values(middle) < FLT_MAX, 0.5);
    // Dark has no meaning for values that are not amounts of light.
    if (!brightness || band.summary().trimmed.low < 0) {
        return page;
    }
    const cv::Mat1b dark(values < leafParameters.darkShare * *brightness);
    const auto isDark = [&](cv::Rect line) {
        return cv::countNonZero(dark(line)) > leafParameters.mostDarkShare * line.area();
    };
    cv::Point from = whole.tl();
    cv::Point to = whole.br();
    for (; from.x < middle.x && isDark({from.x, middle.y, 1, middle.height}); ++from.x) {
    }
    for (; to.x > middle.br().x && isDark({to.x - 1, middle.y, 1, middle.height}); --to.x) {
    }
    for (; from.y < middle.y && isDark({middle.x, from.y, middle.width, 1}); ++from.y) {
    }
    for (; to.y > middle.br().y && isDark({middle.x, to.y - 1, middle.width, 1}); --to.y) {
    }
    return cv::Rect(from * (1 << level), to * (1 << level)) & page;
}

} // namespace npc
