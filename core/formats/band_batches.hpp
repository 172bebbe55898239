#pragma once

#include "core/page/band_source.hpp"
#include "core/support/job.hpp"

namespace npc {

/// Bands that one pass over a plane decodes together.
struct BandBatch {
    ImagePlanePtr plane;
    std::vector<int> bands; ///< Indices into the list that was batched.
    std::vector<int> channels;

    /// Calls `take` with each block of each band; its first argument is an index into `bands`.
    void read(const std::function<void(std::size_t, cv::Rect, const cv::Mat&)>& take, const Job& job,
              int threads) const;
};

/// Groups `bands` into as few passes as fit a fixed amount of memory, given that the reader holds
/// `extraSamples` of each band besides a strip.
std::vector<BandBatch> batchesOf(std::span<const BandSource> bands, std::int64_t extraSamples = 0);

} // namespace npc
