#pragma once

#include <opencv2/core/mat.hpp>

#include <functional>

namespace npc {

/// What a rule decides in one area of a level.
struct Calls {
    cv::Mat1b ids;      ///< noClass where there is no data.
    cv::Mat1b close;    ///< Not 0 where another class is at least half as likely.
    cv::Mat1b second{}; ///< The next likeliest class; noClass where there is none.
};

/// Safe on any thread.
using CallSource = std::function<Calls(cv::Rect area)>;

} // namespace npc
