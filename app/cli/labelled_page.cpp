#include "app/cli/labelled_page.hpp"

#include "app/cli/label_options.hpp"
#include "app/cli/score_options.hpp"
#include "app/cli/terminal.hpp"
#include "core/analysis/streamed_analysis.hpp"
#include "core/analysis/warnings.hpp"
#include "core/cache/band_loading.hpp"
#include "core/export/image_writer.hpp"
#include "core/io/survey.hpp"
#include "core/support/atomic_file.hpp"

#include <fmt/format.h>

namespace npc::cli {

LabelledPage::LabelledPage(const Arguments& arguments) {
    checkScoreOptions(arguments);
    const LabelRequest request = labelRequestOf(arguments);
    if (request.empty()) {
        throw UsageError("labels are needed: give --labels FILE, or --mask FILE for each class");
    }
    inputFiles = request.files();
    page = proposedPage(surveyInputs(inputsOf(arguments), inputFiles), arguments.one("--page").value_or(""));
    printSkipped(page);
    ImportedLabels imported = importLabels(request, LabelTarget::of(page));
    labelling = std::move(imported.labelling);
    labelWarnings = std::move(imported.warnings);

    std::vector<std::string> origins;
    std::ranges::transform(inputFiles, std::back_inserter(origins), toUtf8);
    try {
        requireScorable(labelling, {}, fmt::format("{}", fmt::join(origins, ", ")));
        settings = scoreSettingsOf(arguments, labelling.classes);
        requireScorable(labelling, settings, fmt::format("{}", fmt::join(origins, ", ")));
    } catch (const Error&) {
        // They may well hold the reason.
        printWarnings(labelWarnings);
        throw;
    }
    std::ranges::copy(page.files(), std::back_inserter(inputFiles));
    bands.resize(page.bands.size());
}

ScoreSheet LabelledPage::score(bool keepBands) {
    Analysis analysis;
    if (keepBands && fitsInMemory(page.bands)) {
        bands = loadAllBands(page.bands, terminalJob("Reading"));
        analysis = analyse(bands, labelling.labels, settings);
    } else {
        analysis = analyseFiles(page, labelling.labels, settings, terminalJob("Scoring"));
    }
    ScoreSheet sheet(page, labelling.classes, std::move(analysis), labelWarnings);
    printWarnings(sheet.warnings);
    if (!sheet.analysis.bestBand()) {
        throw FileError(page.bands.front().file(),
                        "no band has data under two of the classes, so there is no score");
    }
    return sheet;
}

BandPtr LabelledPage::band(int index) {
    if (!bands[index]) {
        bands[index] = loadAllBands({&page.bands[index], 1}, terminalJob("Reading")).front();
    }
    return bands[index];
}

void LabelledPage::keepOnly(int index) {
    page.bands = {page.bands[index]};
    bands = {bands[index]};
}

void requireImageOutput(const Arguments& arguments) {
    try {
        requireImageName(pathFromUtf8(arguments.one("--output").value()));
    } catch (const FileError& error) {
        throw UsageError(error.what());
    }
}

Path LabelledPage::output(const Arguments& arguments) const {
    Path file = pathFromUtf8(arguments.one("--output").value());
    refuseToOverwrite(file, inputFiles);
    const AtomicFile trial(file);
    return file;
}

int chosenBand(const Arguments& arguments, const ScoreSheet& sheet) {
    const auto name = arguments.one("--band");
    return name ? sheet.page.indexOf(*name) : sheet.analysis.bestBand().value();
}

} // namespace npc::cli
