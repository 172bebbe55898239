#include "core/demo/noise.hpp"

#include <opencv2/imgproc.hpp>

namespace npc::demo {

cv::Mat smoothNoise(cv::Size size, cv::Size grain, cv::RNG& rng) {
    cv::Mat coarse(size.height / grain.height + 2, size.width / grain.width + 2, CV_32F);
    rng.fill(coarse, cv::RNG::NORMAL, 0, 1);
    cv::Mat noise;
    cv::resize(coarse, noise, size, 0, 0, cv::INTER_CUBIC);
    return noise;
}

} // namespace npc::demo
