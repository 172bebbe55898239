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
    /// `relink` may point the project at other files before its bands are looked for. With a reason to be
    /// read-only, no lock is taken.
    OpenProject(const Path& projectFile, const std::function<void(Project&)>& relink, std::string whyReadOnly,
                const Job& job);

private:
    void lockAndRead(const Path& projectFile);
};

} // namespace npc
