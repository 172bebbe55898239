#include "app/cli/call_input.hpp"
#include "app/cli/commands.hpp"
#include "app/cli/detail_options.hpp"
#include "app/cli/label_options.hpp"
#include "app/cli/terminal.hpp"
#include "core/project/project_writer.hpp"
#include "core/support/atomic_file.hpp"

#include <iostream>

namespace npc::cli {
namespace {

int runInit(const Arguments& arguments) {
    if (!isProjectFile(pathFromUtf8(arguments.one("--output").value()))) {
        throw UsageError("a project's name must end in .npc");
    }
    CallInput input(arguments, CallInput::Need::Bands);
    const Path output = input.output();
    if (std::filesystem::exists(output) && !arguments.has("--force")) {
        throw FileError(
            output,
            "there is a project of this name, which may hold hours of labels; to replace it, add --force");
    }
    input.prepare();
    refuseToOverwrite(output, input.inputFiles);
    printWarnings(input.page.source.warnings);
    printWarnings(input.warnings);
    Project& project = input.project;

    project.details = detailsOf(arguments, project.details);
    addChecksums(project.files, terminalJob("Fingerprinting"));
    ProjectWriter(output).save(project);
    std::cout << toUtf8(output) << ": " << project.bands.size()
              << (project.bands.size() == 1 ? " band, " : " bands, ")
              << project.labelling.labels.labelledPixels() << " labelled pixels\n";
    return done;
}

} // namespace

Command initCommand() {
    const Options own{{"-o,--output", "PAGE.npc", "The project to make", Option::Count::One},
                      {"--force", "", "Replace a project of that name"}};

    return {"init",
            "Make a project from images, or a relinked or recovered copy of a project",
            inputOptions() + labelOptions() + laterOptions() + own + detailOptions() + scoreOptions() +
                segmentOptions(),
            {"npc init sample/bands --labels sample/strokes.png --shelfmark 'MS 1' --folio 12r -o page.npc",
             "npc init page.npc --bands-in sample -o relinked.npc"},
            runInit};
}

} // namespace npc::cli
