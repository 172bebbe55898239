#pragma once

#include "core/support/job.hpp"
#include "core/support/text.hpp"

namespace npc {

/// Where the parts of a written sample page lie.
struct SampleFiles {
    Path bands; ///< A folder.
    Path truth;
    Path strokes;
    Path readme; ///< Written last, so it marks a whole sample.

    explicit SampleFiles(const Path& folder);
};

/// Draws the synthetic sample page into `folder`. Refuses to replace files that are not a sample's.
SampleFiles writeSample(const Path& folder, const Job& job = {});

/// The sample in the user's data folder, drawn if it is not there yet.
SampleFiles installedSample(const Job& job = {});

} // namespace npc
