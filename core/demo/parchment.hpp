#pragma once

#include <opencv2/core.hpp>

namespace npc::demo {

/// The leaf without its writing, as CV_32F maps.
struct Parchment {
    cv::Mat texture; ///< How much darker than average the skin is: about 0, and rarely past 1 either way.
    cv::Mat stain;   ///< 0 where the leaf stayed dry, about 1 on the tide line.
    cv::Mat shade;   ///< The optical density that uneven light and cockling add in every band.
};

Parchment makeParchment(cv::Size size, cv::RNG& rng);

} // namespace npc::demo
