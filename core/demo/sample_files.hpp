#pragma once

#include "core/demo/sample_folio.hpp"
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
SampleFiles writeSample(const Path& folder, const Job& job = {}, SampleLeaf leaf = {});
/// Draws five such pages, each into a folder of its own. Only the first has strokes.
std::vector<Path> writeSampleBook(const Path& folder, const Job& job = {});

/// The sample in the user's data folder, drawn if it is not there yet.
SampleFiles installedSample(const Job& job = {});

} // namespace npc
