#include "app/cli/commands.hpp"
#include "app/cli/label_options.hpp"
#include "app/cli/opened_page.hpp"
#include "app/cli/terminal.hpp"
#include "core/export/class_images.hpp"

#include <iostream>

namespace npc::cli {
namespace {

int runExport(const Arguments& arguments) {
    requireImageOutput(arguments);
    const OpenedPage input(arguments, OpenedPage::Need::Labels);
    const Path output = input.output(arguments);
    printWarnings(input.warnings);
    writeImage(output, labelsImage(input.page, input.project.labelling), terminalJob("Writing"));
    std::cout << toUtf8(output) << '\n';
    return done;
}

} // namespace

Command exportCommand() {
    const Options own{{"--what", "labels", "What to write", Option::Count::One, {"labels"}},
                      {"-o,--output", "OUT", "A PNG or TIFF file", Option::Count::One}};
    return {"export",
            "Write the labels as an image",
            inputOptions() + labelOptions() + own,
            {"npc export page.npc --what labels -o labels.png"},
            runExport};
}

} // namespace npc::cli
