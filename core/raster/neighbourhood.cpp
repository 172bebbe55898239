#include "core/raster/neighbourhood.hpp"

#include <opencv2/imgproc.hpp>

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

} // namespace npc
