#pragma once

#include <opencv2/core/types.hpp>

#include <vector>

namespace npc::demo {

/// The points that one movement of the pen curves through. A point given twice makes a corner.
using PenPath = std::vector<cv::Point2f>;

/// Measured in x-heights, from the left end of the baseline, with y upwards.
struct Letterform {
    float width = 0;
    std::vector<PenPath> paths;
};

/// A letter of an invented book minuscule. Throws std::out_of_range for a letter that it lacks.
const Letterform& letterform(char letter);

} // namespace npc::demo
