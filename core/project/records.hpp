#pragma once

#include "core/project/project.hpp"
#include "core/project/schema.hpp"

// Between a Project and the rows of its file.
namespace npc::schema {

/// `folder` is the one that the project file is in. `revision` tells this save from every other.
Records recordsOf(const Project& project, const Path& folder, const std::string& revision);

/// The revision in a "contents" record; empty if it cannot be read.
std::string revisionIn(const std::string& contents);

/// All that is sound in `rows`. Adds to `losses` what is missing or not valid. Empty if not even the
/// size of the page can be told.
std::optional<Project> projectFrom(const Rows& rows, std::vector<std::string>& losses);

} // namespace npc::schema
