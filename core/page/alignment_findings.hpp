#pragma once

#include "core/page/band_source.hpp"
#include "core/page/finding.hpp"

namespace npc {

/// A finding for each of the `parts` of the picture called `name`, on a page of this size.
std::vector<Finding> findingsOfParts(const std::vector<Misalignment>& parts, const std::string& name,
                                     cv::Size page);

/// Where the bands are still out of line. Bands with the same part share one finding.
Inspection alignmentFindings(std::span<const BandSource> bands);

/// The first few of those findings with their places, for a warning. Empty where there are none.
std::string misalignmentText(std::span<const BandSource> bands);

} // namespace npc
