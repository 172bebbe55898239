#pragma once

#include "core/analysis/segmenter.hpp"
#include "core/inspect/calls.hpp"

#include <map>

namespace npc {

/// How much of a page one class covers, in pixels.
struct ClassArea {
    std::int64_t pixels = 0;
    std::int64_t spots = 0; ///< Separate pieces, however small. Pixels that touch at a corner are joined.
    /// The area if the outlines lie a little further in or out, and the close calls go the other way. It is
    /// no confidence interval.
    ValueRange range;
};

/// What is known of how sure a segmentation is.
struct AreaDoubt {
    std::optional<double> penWidth;
    CallSource calls{}; ///< Empty for a result that the user has checked.
    int level = 0;      ///< Of the calls.
};

/// Every class that has pixels in `region`, or could have.
std::map<ClassId, ClassArea> measureAreas(const Segmentation& segmentation, cv::Rect region,
                                          const AreaDoubt& doubt, const Job& job = {});

} // namespace npc
