#pragma once

#include "core/page/page_source.hpp"
#include "core/support/job.hpp"

namespace npc {

/// Each is a folder of images, or one image for all bands. Where none is given the page keeps the frames
/// that it has, and an empty path takes them away.
struct CalibrationFrames {
    std::optional<Path> flats;
    std::optional<Path> darks;
};

/// `page` with each captured band matched to its frames: by wavelength, by name or in order.
PageSource withCalibration(PageSource page, const CalibrationFrames& places, const Job& job = {});

} // namespace npc
