#pragma once

#include "core/project/project.hpp"

namespace npc {

/// A project's bands as they are found today.
struct BandSearch {
    /// Has every band. One that cannot be had is a stand-in whose plane says why.
    PageSource page;
    /// With the places where the files were found.
    std::vector<FileRecord> files;
    std::vector<Path> missing;
    std::vector<Path> changed;
    /// Why files that are there cannot serve: unreadable, or of another size.
    std::vector<std::string> unusable;

    // Each is empty where it does not apply.
    std::string missingMessage() const;
    std::string changedMessage() const;
    /// For a project of this format version.
    std::string readAnewMessage(int version) const;
};

/// Looks for each file by its relative path from `projectFolder`, then by its absolute path, then
/// in `searchFolder` and below it by name or content. A file that is as recorded beats one that is not.
BandSearch locateBands(const Project& project, const Path& projectFolder, const Path& searchFolder = {},
                       const Job& job = {});

} // namespace npc
