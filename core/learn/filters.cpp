#include "core/learn/filters.hpp"

#include <algorithm>

namespace npc {
namespace {

/// Takes the image as one long row. What wraps round its sides stays in the border.
template <typename Join>
void joinAtDistance(const float* __restrict in, std::ptrdiff_t count, std::ptrdiff_t distance,
                    float* __restrict out, const Join& join) {
    distance = std::min(distance, count);
    std::copy_n(in, distance, out);
    std::copy_n(in + count - distance, distance, out + count - distance);
    for (std::ptrdiff_t at = distance; at < count - distance; ++at) {
        out[at] = join(in[at - distance], in[at], in[at + distance]);
    }
}

template <typename Join>
cv::Mat1f filtered(const cv::Mat1f& image, FilterSteps steps, const Join& join) {
    cv::Mat1f across(image.size());
    cv::Mat1f result(image.size());
    const auto count = static_cast<std::ptrdiff_t>(image.total());
    const float* source = image[0];
    for (const int step : steps) {
        joinAtDistance(source, count, step, across[0], join);
        joinAtDistance(across[0], count, step * image.cols, result[0], join);
        source = result[0];
    }
    return result;
}

} // namespace

cv::Mat1f blurred(const cv::Mat1f& image, FilterSteps steps) {
    return filtered(image, steps, [](float a, float b, float c) { return (a + c + (b + b)) * 0.25F; });
}

cv::Mat1f eroded(const cv::Mat1f& image, FilterSteps steps) {
    return filtered(image, steps, [](float a, float b, float c) { return std::min(std::min(a, b), c); });
}

cv::Mat1f dilated(const cv::Mat1f& image, FilterSteps steps) {
    return filtered(image, steps, [](float a, float b, float c) { return std::max(std::max(a, b), c); });
}

} // namespace npc
