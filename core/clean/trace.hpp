#pragma once

#include "core/clean/protection.hpp"

// The third stage: how much light the removed class has taken from each pixel.
namespace npc {

struct Trace {
    ChannelImages loss; ///< Dividing by the rest of the light undoes it.
    cv::Mat1f share;    ///< From 0 to 1: how far a pixel becomes bare paper.
    /// From 0 to 1: how far its own finest detail is the outline of a removed mark, and must be replaced too.
    cv::Mat1f outline;
};

Trace traceOf(const Patch& patch, const Darkness& darkness, const Protection& protection,
              const PageModel& model);

} // namespace npc
