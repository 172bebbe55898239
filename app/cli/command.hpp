#pragma once

#include "core/support/arguments.hpp"

#include <functional>

namespace npc::cli {

enum ExitStatus { done = 0, badInputOrOutput = 1, wrongCall = 2 };

/// A command as data, so that only one file needs the heavy parser.
struct Command {
    std::string name;
    std::string summary;
    Options options;
    std::vector<std::string> examples;
    std::function<int(const Arguments&)> run;
};

/// Parses the call and runs `program`, or the one of `commands` that it names. Turns errors into
/// messages and the exit status.
int runProgram(const Command& program, const std::vector<Command>& commands, int argc, char** argv);

} // namespace npc::cli
