#pragma once

#include "app/cli/command.hpp"

// Made from the commands' own tables at build time, so that they cannot go out of date.
namespace npc::cli {

std::string manPage(const Command& program, const std::vector<Command>& commands);
std::string bashCompletion(const Command& program, const std::vector<Command>& commands);

} // namespace npc::cli
