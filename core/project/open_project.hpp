#pragma once

#include "core/project/band_locator.hpp"
#include "core/project/project_writer.hpp"

namespace npc {

/// A project opened for work in a window.
struct OpenProject {
    Path file;
    LoadedProject loaded;
    BandSearch located;
    /// Null where the file must not or cannot be written to; readOnlyReason then says why.
    std::shared_ptr<ProjectWriter> writer;
    std::string readOnlyReason;

    /// What the user should be told as it opens, besides missing and changed bands.
    std::vector<std::string> warnings() const;

    /// `searchFolder` is as for locateBands.
    explicit OpenProject(const Path& projectFile, const Path& searchFolder = {}, const Job& job = {});
};

} // namespace npc
