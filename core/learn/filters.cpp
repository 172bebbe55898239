#include "core/learn/filters.hpp"

#include "core/simd/float_rows.hpp"

namespace npc {
namespace {

/// Takes the image as one long row. What wraps round its sides stays in the border.
cv::Mat1f filtered(const cv::Mat1f& image, FilterSteps steps, simd::Join join) {
    cv::Mat1f across(image.size());
    cv::Mat1f result(image.size());
    const float* source = image[0];
    for (const int step : steps) {
        simd::joinAtDistance(join, {source, image.total()}, step, across[0]);
        simd::joinAtDistance(join, {across[0], image.total()}, step * image.cols, result[0]);
        source = result[0];
    }
    return result;
}

} // namespace

cv::Mat1f blurred(const cv::Mat1f& image, FilterSteps steps) {
    return filtered(image, steps, simd::Join::Blur);
}

cv::Mat1f eroded(const cv::Mat1f& image, FilterSteps steps) {
    return filtered(image, steps, simd::Join::Least);
}

cv::Mat1f dilated(const cv::Mat1f& image, FilterSteps steps) {
    return filtered(image, steps, simd::Join::Greatest);
}

} // namespace npc
