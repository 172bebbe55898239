#pragma once

#include "core/page/band_source.hpp"
#include "core/support/job.hpp"

namespace npc {

/// Thumbnails in display greys straight from the files, keeping nothing. `show` gets each one's
/// index. A file that cannot be read gets none: opening it will say why.
void previewSources(std::span<const BandSource> sources, cv::Size box,
                    const std::function<void(int, const cv::Mat&)>& show, const Job& job);

} // namespace npc
