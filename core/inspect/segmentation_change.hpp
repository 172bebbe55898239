#pragma once

#include "core/analysis/segmenter.hpp"

// How much of the page an edit has changed.
namespace npc {

/// The class ids of evenly spread cells of `region`, as one row.
cv::Mat1b sampleOfSegmentation(const Segmentation& segmentation, cv::Rect region, const Job& job);

/// The share of the page whose class differs between two samples of the same region. Empty unless that is a
/// large part of the page or of its writing.
std::optional<double> largeChange(const cv::Mat1b& before, const cv::Mat1b& after);

} // namespace npc
