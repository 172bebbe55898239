#pragma once

#include "core/support/text.hpp"

namespace npc::test {

struct Outcome {
    int status = 0;
    std::string out;
    std::string err;
};

/// Runs a shell command in `folder`, with our programs first on the PATH and no display.
Outcome runShell(const Path& folder, const std::string& command);

} // namespace npc::test
