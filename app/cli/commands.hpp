#pragma once

#include "app/cli/command.hpp"

namespace npc::cli {

Command infoCommand();
Command scoreCommand();
Command segmentCommand();
Command inspectCommand();
Command compareCommand();
Command measureCommand();
Command spectraCommand();
Command evaluateCommand();
Command subsetsCommand();
Command initCommand();
Command exportCommand();
Command reportCommand();
Command batchCommand();
Command bookCommand();
Command publishCommand();
Command demoCommand();

} // namespace npc::cli
