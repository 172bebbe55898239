#include "app/cli/opened_page.hpp"

#include "app/cli/label_options.hpp"
#include "app/cli/score_options.hpp"
#include "app/cli/terminal.hpp"
#include "core/analysis/warnings.hpp"
#include "core/bands/derive.hpp"
#include "core/bands/page_bands.hpp"
#include "core/cache/band_loading.hpp"
#include "core/corrections/calibration.hpp"
#include "core/corrections/registration.hpp"
#include "core/project/band_locator.hpp"
#include "core/project/project_reader.hpp"
#include "core/support/atomic_file.hpp"
#include "core/survey/survey.hpp"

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

void OpenedPage::prepare(const Arguments& arguments) {
    project.settings = scoreSettingsOf(arguments, project.labelling, project.settings);
    if (arguments.has("--flat") || arguments.has("--dark")) {
        const auto placeOf = [&](const char* key) {
            const auto text = arguments.one(key);
            return text ? std::optional(pathFromUtf8(*text)) : std::nullopt;
        };
        page = withCalibration(page, {placeOf("--flat"), placeOf("--dark")});
        std::ranges::copy(page.files(), std::back_inserter(inputFiles));
    }
    if (arguments.has("--register")) {
        const auto shifts = measureShifts(loaded(), terminalJob("Registering"));
        const std::string text = shiftsText(page, shifts, shiftWorthCorrecting);
        warnings.push_back(text.empty() ? "no band is measurably shifted"
                                        : "registered; these were shifted: " + text);
        page = registered(page, shifts);
        bands.clear();
    }
    if (const std::vector<DerivedKind> kinds = derivedKindsOf(arguments); !kinds.empty()) {
        if (std::ranges::any_of(kinds, [](DerivedKind kind) { return Recipe{kind}.fittedToLabels(); })) {
            requireScorable(project.labelling, project.settings,
                            labelOrigin.empty() ? page.title : labelOrigin);
        }
        LoadedPage derived = withDerivedBands(loaded(), kinds, project.labelling.labels, project.settings,
                                              terminalJob("Deriving"));
        page = std::move(derived.page);
        bands = std::move(derived.bands);
    }
    project.setPage(page, project.files);
}

std::vector<std::string> OpenedPage::allWarnings() const {
    std::vector<std::string> all = page.warnings;
    all.insert(all.end(), warnings.begin(), warnings.end());
    return all;
}

LoadedPage OpenedPage::loaded() {
    bands = loadPageBands(page.bands, bands, terminalJob("Reading"));
    return {page, bands};
}

BandPtr OpenedPage::band(int index) {
    if (page.bands[index].isComputed()) {
        return loaded().bands[index];
    }
    bands.resize(page.bands.size());
    if (!bands[index]) {
        bands[index] = loadAllBands({&page.bands[index], 1}, terminalJob("Reading")).front();
    }
    return bands[index];
}

Path OpenedPage::output(const Arguments& arguments) const {
    Path file = pathFromUtf8(arguments.one("--output").value());
    refuseToOverwrite(file, inputFiles);
    const AtomicFile trial(file);
    return file;
}

void requireOutputName(const Arguments& arguments, const std::function<void(const Path&)>& check) {
    try {
        check(pathFromUtf8(arguments.one("--output").value()));
    } catch (const FileError& error) {
        throw UsageError(error.what());
    }
}

} // namespace npc::cli
