#pragma once

#include "core/raster/band.hpp"
#include "core/support/job.hpp"

namespace npc {

/// An area of one level of a pyramid.
struct LevelArea {
    cv::Rect area;
    int level = 0;
    Reduction reduction = Reduction::Sample;
};

/// Part of a band as CV_32F, with NaN where it has no data or `area` leaves the page.
cv::Mat floatsOf(const Band& band, const LevelArea& part);

/// A float band whose tiles `compute` makes on demand. A pixel's value must depend only on its place.
/// Past 16 megapixels, the summary is that of a regular sample of at least four.
BandPtr computedBand(cv::Size size, std::function<cv::Mat(const LevelArea&)> compute, const Job& job);
/// The same where the summary is known, so that nothing is computed yet.
BandPtr computedBand(cv::Size size, const ValueSummary& summary,
                     std::function<cv::Mat(const LevelArea&)> compute);

} // namespace npc
