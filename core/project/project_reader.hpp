#pragma once

#include "core/project/project.hpp"

namespace npc {

/// By the extension, .npc.
bool isProjectFile(const Path& file);

struct LoadedProject {
    Project project;
    std::string revision;
    /// Empty for a sound file. Otherwise it names the file and says what is lost; `project` is the rest.
    std::string damage;
    bool anythingLost = false;
    int version = 0; ///< Of the format, as the file has it. `project` is in the present one.
};

/// Never writes to the file or beside it. Throws if it is no project, is of a newer version, or is
/// damaged past recovery.
LoadedProject readProject(const Path& file);
/// The same, but quick: the labels may be missing from it.
Project readProjectOutline(const Path& file);

} // namespace npc
