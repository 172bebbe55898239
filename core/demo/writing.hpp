#pragma once

#include <opencv2/core.hpp>

namespace npc::demo {

/// Everything that scribes put on the leaf, as CV_32F amounts from 0 to about 1.
struct Writing {
    cv::Mat ink;
    cv::Mat redInk;
    cv::Mat bleedThrough;
    cv::Mat undertext;
    cv::Mat ruling;
    cv::Mat notice; ///< The words that mark the folio as synthetic.
};

Writing writePage(cv::Size size, cv::RNG& rng);

} // namespace npc::demo
