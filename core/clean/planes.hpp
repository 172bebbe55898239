#pragma once

#include <opencv2/core/mat.hpp>

#include <algorithm>

// Small image operations that the stages of cleaning share.
namespace npc {

/// 0 up to `from`, and 1 from `to` on.
inline float ramp(float value, float from, float to) {
    return std::min(1.0F, std::max(0.0F, (value - from) / (to - from)));
}

/// An image of `valueAt(index)`. The images that it reads must be continuous.
template <typename Value = float>
cv::Mat_<Value> computedImage(cv::Size size, const auto& valueAt) {
    cv::Mat_<Value> image(size);
    Value* __restrict values = image[0];
    for (int index = 0, count = size.area(); index < count; ++index) {
        values[index] = valueAt(index);
    }
    return image;
}

cv::Mat1f gaussian(const cv::Mat1f& plane, double deviation);
/// The mean over a square of that reach.
cv::Mat1f boxMean(const cv::Mat1f& plane, int reach);
/// 1 where the mask is set, and 0 elsewhere.
cv::Mat1f weightsOf(const cv::Mat1b& mask);

/// Each pixel's distance from the mask, within a few per cent.
cv::Mat1f roughDistanceFrom(const cv::Mat1b& mask);

/// The connected parts of a mask. Part 0 is all the rest.
struct Components {
    cv::Mat1i labels;
    std::vector<cv::Rect> boxes;

    explicit Components(const cv::Mat1b& mask);
    int count() const { return static_cast<int>(boxes.size()); }
    int lengthOf(int part) const { return std::max(boxes[part].width, boxes[part].height); }
};

} // namespace npc
