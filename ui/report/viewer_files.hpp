#pragma once

#include <map>
#include <string>

namespace npc::ui {

/// The web viewer's files, by their names in a published folder.
std::map<std::string, std::string> viewerFiles();

} // namespace npc::ui
