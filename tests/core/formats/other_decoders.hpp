#pragma once

#include "core/support/text.hpp"

#include <opencv2/core/mat.hpp>

// A second opinion on what image files hold, which uses neither GDAL nor our own readers.
namespace npc::test {

/// The bands that the rules in docs/formats.md make of `file`, as CV_64F. Empty if it cannot be decoded.
std::vector<cv::Mat> decodeIndependently(const Path& file);

/// An image as stored, turned as the orientation tag says in the TIFF standard's own words.
cv::Mat turnedByTag(const cv::Mat& stored, int tag);

} // namespace npc::test
