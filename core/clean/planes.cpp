#include "core/clean/planes.hpp"

#include <opencv2/imgproc.hpp>

namespace npc {

cv::Mat1f gaussian(const cv::Mat1f& plane, double deviation) {
    const int side = 2 * cvCeil(2.5 * deviation) + 1;
    cv::Mat1f smooth;
    cv::GaussianBlur(plane, smooth, {side, side}, deviation);
    return smooth;
}

cv::Mat1f boxMean(const cv::Mat1f& plane, int reach) {
    cv::Mat1f means;
    cv::blur(plane, means, {2 * reach + 1, 2 * reach + 1});
    return means;
}

cv::Mat1f weightsOf(const cv::Mat1b& mask) {
    cv::Mat1f weights;
    mask.convertTo(weights, CV_32F, 1.0 / 255);
    return weights;
}

cv::Mat1f roughDistanceFrom(const cv::Mat1b& mask) {
    cv::Mat1f distances;
    cv::distanceTransform(~mask, distances, cv::DIST_L2, cv::DIST_MASK_3);
    return distances;
}

Components::Components(const cv::Mat1b& mask) {
    boxes.resize(cv::connectedComponents(mask, labels, 8, CV_32S, cv::CCL_WU));
    for (int y = 0; y < labels.rows; ++y) {
        const int* row = labels[y];
        for (int x = 0; x < labels.cols; ++x) {
            if (row[x] != 0) {
                boxes[row[x]] |= cv::Rect(x, y, 1, 1);
            }
        }
    }
}

} // namespace npc
