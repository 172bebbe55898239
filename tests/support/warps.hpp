#pragma once

#include "tests/support/fixtures.hpp"

#include <opencv2/imgproc.hpp>

namespace npc::test {

/// Short lines at random, in floats.
inline cv::Mat scribbles(int seed = 1, cv::Size size = {1300, 900}) {
    cv::Mat writing(size, CV_32F, 200);
    cv::RNG random(seed);
    for (int i = 0; i < size.area() / 780; ++i) {
        const cv::Point start(random.uniform(0, size.width), random.uniform(0, size.height));
        cv::line(writing, start, start + cv::Point(random.uniform(-20, 20), random.uniform(-20, 20)), 60, 3);
    }
    cv::GaussianBlur(writing, writing, {}, 1);
    return writing;
}

/// A known distortion: for each pixel of a capture, the place on the page that it shows.
struct Distortion {
    cv::Mat2f places;

    Distortion(cv::Size page, double degrees, double scale, double local, int seed = 1) : places(page) {
        const cv::Matx23d turn =
            cv::getRotationMatrix2D(cv::Point2d(page.width, page.height) / 2, degrees, scale);
        cv::resize(noise({4, 4}, CV_32FC2, -0.7, 0.7, seed) * local, places, page, 0, 0, cv::INTER_CUBIC);
        for (int y = 0; y < places.rows; ++y) {
            for (int x = 0; x < places.cols; ++x) {
                places(y, x) += cv::Vec2f(turn * cv::Vec3d(x, y, 1));
            }
        }
    }

    cv::Mat of(const cv::Mat& picture) const {
        cv::Mat distorted;
        cv::remap(picture, distorted, places, {}, cv::INTER_CUBIC, cv::BORDER_REFLECT);
        return distorted;
    }

    /// The median distance, in pixels, between a place on the page and what the capture shows where `warp`
    /// puts it.
    double missOf(const auto& warp) const {
        std::vector<double> misses;
        for (int y = 0; y < places.rows; y += 16) {
            for (int x = 0; x < places.cols; x += 16) {
                const cv::Point2d at = warp(cv::Point2d(x, y));
                if (const cv::Point whole(at); cv::Rect({}, places.size()).contains(whole)) {
                    misses.push_back(cv::norm(cv::Point2d(cv::Point2f(places(whole))) + at -
                                              cv::Point2d(whole) - cv::Point2d(x, y)));
                }
            }
        }
        std::ranges::sort(misses);
        return misses.at(misses.size() / 2);
    }
};

/// One side of a leaf, through which the `other` shows faintly.
inline cv::Mat sideOfLeaf(const cv::Mat& own, const cv::Mat& other) {
    cv::Mat through;
    cv::flip(other, through, 1);
    cv::GaussianBlur(through, through, {}, 1.5);
    return own.mul(0.75 + through / 800) + noise(own.size(), CV_32F, -3, 3);
}

} // namespace npc::test
