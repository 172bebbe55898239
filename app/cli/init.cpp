#include "app/cli/commands.hpp"
#include "app/cli/label_options.hpp"
#include "app/cli/opened_page.hpp"
#include "app/cli/score_options.hpp"
#include "app/cli/terminal.hpp"
#include "core/project/project_writer.hpp"

#include <iostream>

namespace npc::cli {
namespace {

int runInit(const Arguments& arguments) {
    if (!isProjectFile(pathFromUtf8(arguments.one("--output").value()))) {
        throw UsageError("a project's name must end in .npc");
    }
    OpenedPage input(checkScoreOptions(arguments), OpenedPage::Need::Bands);
    const Path output = input.output(arguments);
    if (std::filesystem::exists(output) && !arguments.has("--force")) {
        throw FileError(
            output,
            "there is a project of this name, which may hold hours of labels; to replace it, add --force");
    }
    printWarnings(input.page.warnings);
    printWarnings(input.warnings);
    Project& project = input.project;
    project.settings = scoreSettingsOf(arguments, project.labelling.classes, project.settings);
    for (const DetailField& field : detailFields) {
        project.details.*field.member =
            arguments.one(std::string("--") + field.key).value_or(project.details.*field.member);
    }
    addChecksums(project.files, terminalJob("Fingerprinting"));
    ProjectWriter(output).save(project);
    std::cout << toUtf8(output) << ": " << project.bands.size() << " bands, "
              << project.labelling.labels.labelledPixels() << " labelled pixels\n";
    return done;
}

} // namespace

Command initCommand() {
    Options own{{"-o,--output", "PAGE.npc", "The project to make", Option::Count::One},
                {"--force", "", "Replace a project of that name"}};
    for (const DetailField& field : detailFields) {
        own.push_back(
            {std::string("--") + field.key, "TEXT", std::string("The object's details: ") + field.key});
    }
    return {"init",
            "Make a project from images, or a relinked or recovered copy of a project",
            inputOptions() + labelOptions() + own + scoreOptions() + unseenOption(),
            {"npc init sample/bands --labels sample/strokes.png --shelfmark 'MS 1' --folio 12r -o page.npc",
             "npc init page.npc --bands-in sample -o relinked.npc"},
            runInit};
}

} // namespace npc::cli
