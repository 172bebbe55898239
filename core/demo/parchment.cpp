#include "core/demo/parchment.hpp"

#include "core/demo/noise.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>

namespace npc::demo {
namespace {

/// Hair follicles, which come in patches.
cv::Mat follicles(cv::Size size, cv::RNG& rng) {
    const cv::Mat hairiness = smoothNoise(size, {200, 200}, rng);
    cv::Mat dots = cv::Mat::zeros(size, CV_32F);
    for (int attempt = 0; attempt < 9000; ++attempt) {
        const int x = rng.uniform(0, size.width);
        const int y = rng.uniform(0, size.height);
        if (hairiness.at<float>(y, x) > rng.uniform(0.0F, 1.5F)) {
            dots.at<float>(y, x) = rng.uniform(2.0F, 9.0F);
        }
    }
    cv::GaussianBlur(dots, dots, {}, 0.9);
    return dots;
}

cv::Mat texture(cv::Size size, cv::RNG& rng) {
    cv::Mat sum = follicles(size, rng);
    // The long grains are the marks of the scraping knife.
    for (const cv::Size grain : {cv::Size(170, 140), {55, 60}, {19, 17}, {7, 7}, {3, 14}, {2, 2}}) {
        cv::scaleAdd(smoothNoise(size, grain, rng), 0.17, sum, sum);
    }
    return sum;
}

/// Water crept in from the bottom right corner and left its dirt where it stopped.
cv::Mat stain(cv::Size size, cv::RNG& rng) {
    cv::Mat raggedness = cv::Mat::zeros(size, CV_32F);
    for (const int grain : {150, 45, 12}) {
        cv::scaleAdd(smoothNoise(size, {grain, grain}, rng), 0.15 * grain, raggedness, raggedness);
    }
    const cv::Point2f source(0.93F * size.width, 0.95F * size.height);
    const float reach = 0.36F * size.height;
    const auto tide = [](float depth) {
        return depth < 0 ? std::exp(depth / 1.5F)
                         : 0.3F + 0.45F * std::exp(-depth / 4) + 0.25F * std::exp(-depth / 30);
    };

    cv::Mat_<float> amount(size, 0.0F);
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
            const float distance = std::hypot(0.85F * (x - source.x), y - source.y);
            const float depth = reach - distance + raggedness.at<float>(y, x);
            if (depth > -12) {
                const float secondWetting = 0.22F * tide(std::max(depth - 120, -12.0F));
                amount(y, x) = tide(depth) + secondWetting;
            }
        }
    }
    return amount;
}

cv::Mat shade(cv::Size size, cv::RNG& rng) {
    cv::Mat_<float> density = cv::Mat(0.012 * smoothNoise(size, {110, 330}, rng));
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
            const float fromLampX = static_cast<float>(x) / size.width - 0.55F;
            const float fromLampY = static_cast<float>(y) / size.height - 0.5F;
            const float intoGutter = std::max(0.0F, 1 - x / 60.0F);
            density(y, x) +=
                0.17F * (fromLampX * fromLampX + fromLampY * fromLampY) + 0.05F * intoGutter * intoGutter;
        }
    }
    return density;
}

} // namespace

Parchment makeParchment(cv::Size size, cv::RNG& rng) {
    return {.texture = texture(size, rng), .stain = stain(size, rng), .shade = shade(size, rng)};
}

} // namespace npc::demo
