#include "app/cli/labelled_page.hpp"

#include "app/cli/score_options.hpp"
#include "app/cli/terminal.hpp"
#include "core/analysis/streamed_analysis.hpp"
#include "core/analysis/warnings.hpp"
#include "core/cache/band_loading.hpp"
#include "core/support/error.hpp"

namespace npc::cli {

LabelledPage::LabelledPage(const Arguments& arguments)
    : OpenedPage(checkScoreOptions(arguments), Need::Everything), bands(page.bands.size()) {
    try {
        requireScorable(project.labelling, {}, labelOrigin);
        project.settings = scoreSettingsOf(arguments, project.labelling.classes, project.settings);
        requireScorable(project.labelling, project.settings, labelOrigin);
    } catch (const Error&) {
        // They may well hold the reason.
        printWarnings(warnings);
        throw;
    }
}

ScoreSheet LabelledPage::score(bool keepBands) {
    Analysis analysis;
    if (keepBands && fitsInMemory(page.bands)) {
        bands = loadAllBands(page.bands, terminalJob("Reading"));
        analysis = analyse(bands, project.labelling.labels, project.settings);
        addStatistics(analysis);
    } else {
        analysis = analyseFiles(page, project.labelling.labels, project.settings, terminalJob("Scoring"));
    }
    ScoreSheet sheet(page, project.labelling.classes, std::move(analysis), warnings);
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

int chosenBand(const Arguments& arguments, const ScoreSheet& sheet) {
    const auto name = arguments.one("--band");
    return name ? sheet.page.indexOf(*name) : sheet.analysis.bestBand().value();
}

} // namespace npc::cli
