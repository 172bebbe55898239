#pragma once

#include <span>
#include <string>
#include <vector>

namespace npc {

/// For the file names of one folder (without extensions): the name of the page that each belongs to.
/// All are empty when the names describe a single page.
std::vector<std::string> pagesInNames(std::span<const std::string> names);

} // namespace npc
