#pragma once

#include "core/support/job.hpp"
#include "core/support/text.hpp"

#include <opencv2/core/mat.hpp>

namespace npc {

inline const cv::Size thumbnailBox(360, 360);

void writeThumbnail(const Path& file, const cv::Mat& picture);
/// A small copy of an exported picture of 8 bits, in its own colours.
cv::Mat thumbnailOfFile(const Path& file, const Job& job);

} // namespace npc
