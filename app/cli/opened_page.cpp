#include "app/cli/opened_page.hpp"

#include "app/cli/label_options.hpp"
#include "app/cli/terminal.hpp"
#include "core/export/image_writer.hpp"
#include "core/io/survey.hpp"
#include "core/project/band_locator.hpp"
#include "core/project/project_reader.hpp"
#include "core/support/atomic_file.hpp"

namespace npc::cli {

OpenedPage::OpenedPage(const Arguments& arguments, Need need) {
    const LabelRequest request = labelRequestOf(arguments);
    const std::vector<Path> inputs = inputsOf(arguments);
    inputFiles = request.files();
    for (const Path& file : inputFiles) {
        labelOrigin += (labelOrigin.empty() ? "" : ", ") + toUtf8(file);
    }
    if (isProjectFile(inputs.front())) {
        openProject(inputs.front(), arguments, need);
    } else if (request.empty() && need != Need::Bands) {
        throw UsageError(
            "labels are needed: give --labels FILE, or --mask FILE for each class, or a project as INPUT");
    } else {
        page = proposedPage(surveyInputs(inputs, inputFiles), arguments.one("--page").value_or(""));
        project.setPage(page);
        project.labelling = {ClassList::forNewPage(), LabelMap(page.size())};
        printSkipped(page);
    }
    if (!request.empty()) {
        ImportedLabels imported = importLabels(request, LabelTarget::of(page));
        project.labelling = std::move(imported.labelling);
        project.settings.pair.reset();
        std::ranges::move(imported.warnings, std::back_inserter(warnings));
    }
    applyNames(project.labelling.classes, request.names);
    std::ranges::copy(page.files(), std::back_inserter(inputFiles));
}

void OpenedPage::openProject(const Path& file, const Arguments& arguments, Need need) {
    LoadedProject loaded = readProject(file);
    if (loaded.anythingLost && need == Need::Everything) {
        throw Error(loaded.damage + ". To go on with it, save it anew: npc init " +
                    shellQuoted(toUtf8(file)) + " -o NEW.npc");
    }
    const LocatedPage located = locateBands(loaded.project, recordedPath(file).parent_path(),
                                            pathFromUtf8(arguments.one("--bands-in").value_or("")));
    std::vector<std::string> problems = located.unusable;
    if (!located.missing.empty()) {
        problems.insert(problems.begin(),
                        located.missingMessage() + ". Say where the bands are now with --bands-in FOLDER");
    }
    if (!problems.empty() && need == Need::Everything) {
        throw FileError(file, problems.front());
    }
    warnings = {loaded.damage, problems.empty() ? "" : problems.front(), located.changedMessage()};
    std::erase(warnings, "");
    page = located.page;
    project = std::move(loaded.project);
    project.files = located.files;
    inputFiles.push_back(file);
    labelOrigin = labelOrigin.empty() ? toUtf8(file) : labelOrigin;
}

Path OpenedPage::output(const Arguments& arguments) const {
    Path file = pathFromUtf8(arguments.one("--output").value());
    refuseToOverwrite(file, inputFiles);
    const AtomicFile trial(file);
    return file;
}

void requireImageOutput(const Arguments& arguments) {
    try {
        requireImageName(pathFromUtf8(arguments.one("--output").value()));
    } catch (const FileError& error) {
        throw UsageError(error.what());
    }
}

} // namespace npc::cli
