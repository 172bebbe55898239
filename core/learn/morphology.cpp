#include "core/learn/morphology.hpp"

#include <opencv2/imgproc.hpp>

namespace npc {
namespace {

cv::Mat squareOf(int radius) {
    return cv::getStructuringElement(cv::MORPH_RECT, {2 * radius + 1, 2 * radius + 1});
}

} // namespace

cv::Mat1f distanceFrom(const cv::Mat1b& mask) {
    cv::Mat1f distances;
    cv::distanceTransform(mask == 0, distances, cv::DIST_L2, cv::DIST_MASK_5);
    return distances;
}

cv::Mat dilate(const cv::Mat& plane, int radius) {
    cv::Mat highest;
    cv::dilate(plane, highest, squareOf(radius));
    return highest;
}

cv::Mat erode(const cv::Mat& plane, int radius) {
    cv::Mat lowest;
    cv::erode(plane, lowest, squareOf(radius));
    return lowest;
}

int topHatReach(double lineWidth) {
    return 2 * std::max(2, cvRound(1.5 * lineWidth));
}

cv::Mat1f topHat(const cv::Mat1f& plane, double lineWidth) {
    const int radius = topHatReach(lineWidth) / 2;
    return cv::Mat(plane - dilate(erode(plane, radius), radius));
}

} // namespace npc
