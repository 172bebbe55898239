#pragma once

#include "core/clean/darkness.hpp"

// The second stage: what must stay. A segmentation gives pale strokes, dots and inks that nobody painted to
// the removed class, so each of its pixels is judged again by whether it resembles that class.
namespace npc {

struct Protection {
    cv::Mat1b writing;  ///< Of the kept classes.
    cv::Mat1b removed;  ///< Of the removed class.
    cv::Mat1f kept;     ///< From 0 to 1: how much of a pixel's darkness stays. It is 1 on the writing.
    cv::Mat1f distance; ///< From the writing.

    /// For the check. Above 0, a line is more like writing than like the removed class.
    cv::Mat1f score{};
    cv::Mat1f isolation{}; ///< From 0 to 1: how little of the removed class there is far around.
    cv::Mat1b otherInk{};  ///< Kept for its colour.
    cv::Mat1b crumbs{};    ///< Parts of a kept class that go with the removed marks around them.
};

/// The segmentation and the retouches as they are.
Protection protectionByClasses(const Patch& patch, const PageModel& model);

Protection protectionOf(const Patch& patch, const Darkness& darkness, const PageModel& model);

} // namespace npc
