#include "core/raster/neighbourhood.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>

namespace npc {

cv::Mat1f sumsWithin(const cv::Mat& plane, int reach) {
    cv::Mat1f sums;
    cv::boxFilter(plane, sums, CV_32F, {2 * reach + 1, 2 * reach + 1}, {-1, -1}, false, cv::BORDER_CONSTANT);
    return sums;
}

cv::Mat1b grown(const cv::Mat& mask, int by) {
    cv::Mat1b larger;
    cv::dilate(mask, larger, cv::getStructuringElement(cv::MORPH_ELLIPSE, {2 * by + 1, 2 * by + 1}));
    return larger;
}

std::vector<cv::Point> pixelsIn(const cv::Mat& mask) {
    std::vector<cv::Point> pixels;
    cv::findNonZero(mask, pixels);
    return pixels;
}

cv::Mat1b partsAtLeast(const cv::Mat1b& mask, int shortest) {
    cv::Mat1i parts;
    cv::Mat1i facts;
    cv::Mat centres;
    cv::connectedComponentsWithStats(mask, parts, facts, centres, 8, CV_32S, cv::CCL_WU);
    cv::Mat1b lines = cv::Mat1b::zeros(mask.size());
    const std::vector<cv::Point> pixels = pixelsIn(mask);
    for (const cv::Point pixel : pixels) {
        const int part = parts(pixel);
        lines(pixel) =
            std::max(facts(part, cv::CC_STAT_WIDTH), facts(part, cv::CC_STAT_HEIGHT)) >= shortest ? 255 : 0;
    }
    return lines;
}

std::optional<float> quantileOf(const cv::Mat1f& plane, const cv::Mat1b& mask, double share) {
    std::vector<float> values;
    for (int y = 0; y < plane.rows; ++y) {
        for (int x = 0; x < plane.cols; ++x) {
            if (mask(y, x) != 0) {
                values.push_back(plane(y, x));
            }
        }
    }
    if (values.empty()) {
        return std::nullopt;
    }
    const auto nth = values.begin() + cvRound(share * static_cast<double>(values.size() - 1));
    std::ranges::nth_element(values, nth);
    return *nth;
}

} // namespace npc
