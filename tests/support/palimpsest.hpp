#pragma once

#include "tests/support/fixtures.hpp"
#include "tests/support/hand.hpp"

#include <opencv2/imgproc.hpp>

namespace npc::test {

/// A generated palimpsest that lies on its side: 1 is overtext, 2 parchment and 3 undertext.
struct Palimpsest {
    cv::Mat1b truth = writtenPage({.bleedThrough = true}).truth;

    /// The overtext is strong in every band, and the undertext faint and only in the ultraviolet.
    cv::Mat band(int nm) const {
        cv::Mat1f light(truth.size(), 200.0F);
        light.setTo(200 - (nm == 365 ? 120 : nm == 550 ? 110 : 70), truth == 1);
        light.setTo(200 - (nm == 365 ? 40 : nm == 550 ? 6 : 0), truth == 3);
        cv::GaussianBlur(light, light, {}, 0.8);
        return cv::Mat1b(cv::Mat(light + noise(truth.size(), CV_32F, -5, 5, nm)));
    }

    /// By how much a class is darker than the parchment.
    double contrastIn(const cv::Mat& picture, int id) const {
        return cv::mean(picture, truth == 2)[0] - cv::mean(picture, truth == id)[0];
    }
};

} // namespace npc::test
