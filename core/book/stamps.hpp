#pragma once

#include "core/project/project.hpp"

namespace npc {

// Texts that change when a result could, so that a run redoes only what is stale.

/// Of the labels, the retouches, the region, the details and the corrections; not of the view or the method.
std::string stampOfWork(const Project& project);
/// Of these files as they are now. A project counts by its work and its bands, so looking at one changes
/// nothing.
std::string stampOfFiles(const std::vector<Path>& files);

} // namespace npc
