#pragma once

#include "core/page/page.hpp"
#include "core/support/job.hpp"

namespace npc {

/// How far each captured band's picture lies from that of most bands, right and down, in pixels.
/// Empty for a band that shares too little detail with the others to tell.
std::vector<std::optional<cv::Point2d>> measureShifts(const Page& page, const Job& job = {});

/// Names the bands that are shifted by at least `least` pixels, with their shifts; empty if there are none.
std::string shiftsText(const PageSource& page, const std::vector<std::optional<cv::Point2d>>& shifts,
                       double least);
constexpr double shiftWorthCorrecting = 0.15;

/// The same for the shifts that are worth a warning. Far quicker than measuring them, where there are none.
std::string shiftsToWarnOf(const Page& page, const Job& job = {});

/// `page` with those shifts taken out.
PageSource registered(PageSource page, const std::vector<std::optional<cv::Point2d>>& shifts);

/// The band whose edges stand out most from its noise: they survive a halving.
int sharpestOf(const Page& page, const std::vector<int>& indices);

} // namespace npc
