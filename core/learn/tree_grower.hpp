#pragma once

#include "core/simd/tree_walk.hpp"

#include <opencv2/core/mat.hpp>

namespace npc {

/// One extremely randomised tree. `features` has a row for each feature and a column for each example.
simd::Trees growTree(const cv::Mat_<std::int8_t>& features,
                     const std::vector<std::vector<int>>& examplesOfClass, int seed);

} // namespace npc
