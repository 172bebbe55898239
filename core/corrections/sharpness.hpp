#pragma once

#include "core/page/page.hpp"

namespace npc {

/// How well a band serves as a reference: its edges are narrow, and stand out from its noise. The figure
/// does not depend on the band's contrast.
std::vector<double> sharpnessOfBands(const Page& page, const std::vector<int>& indices,
                                     const std::optional<cv::Rect>& region = {});

/// The one of `indices` with the highest.
int sharpestOf(const Page& page, const std::vector<int>& indices, const std::optional<cv::Rect>& region = {});

} // namespace npc
