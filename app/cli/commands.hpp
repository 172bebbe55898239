#pragma once

#include "app/cli/command.hpp"

namespace npc::cli {

Command infoCommand();
Command scoreCommand();
Command segmentCommand();
Command evaluateCommand();
Command initCommand();
Command exportCommand();
Command demoCommand();

} // namespace npc::cli
