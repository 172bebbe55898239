#include "app/cli/commands.hpp"
#include "app/cli/terminal.hpp"
#include "core/demo/sample_files.hpp"

#include <iostream>

namespace npc::cli {
namespace {

int runDemo(const Arguments& arguments) {
    if (arguments.has("--book")) {
        std::cout << "A synthetic sample book, with simulated strokes on its first page:\n";
        for (const Path& page :
             writeSampleBook(pathFromUtf8(arguments.one("DIR").value()), terminalJob("Drawing"))) {
            std::cout << "  " << toUtf8(page) << '\n';
        }
        return done;
    }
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
            {{"DIR", "DIR", "The folder to write it into", Option::Count::One},
             {"--book", "", "Draw a book of five pages instead"}},
            {"npc demo sample", "npc demo book --book"},
            runDemo};
}

} // namespace npc::cli
