#include "app/cli/commands.hpp"
#include "app/cli/terminal.hpp"
#include "core/demo/sample_files.hpp"

#include <iostream>

namespace npc::cli {
namespace {

int runDemo(const Arguments& arguments) {
    const SampleFiles files = writeSample(pathFromUtf8(arguments.one("DIR").value()), terminalJob("Drawing"));
    std::cout << "A synthetic sample page:\n"
              << "  bands    " << toUtf8(files.bands) << "\n  strokes  " << toUtf8(files.strokes)
              << " (simulated)\n  truth    " << toUtf8(files.truth) << '\n';
    return done;
}

} // namespace

Command demoCommand() {
    return {"demo",
            "Draw a synthetic sample page, with its truth and starter strokes",
            {{"DIR", "DIR", "The folder to write it into", Option::Count::One}},
            {"npc demo sample"},
            runDemo};
}

} // namespace npc::cli
