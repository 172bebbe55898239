#include "app/cli/labelled_page.hpp"

#include "app/cli/score_options.hpp"
#include "app/cli/terminal.hpp"
#include "core/analysis/streamed_analysis.hpp"
#include "core/analysis/warnings.hpp"
#include "core/cache/band_loading.hpp"
#include "core/compare/page_statistics.hpp"
#include "core/learn/classifier.hpp"
#include "core/support/error.hpp"

#include <fmt/core.h>

namespace npc::cli {

LabelledPage::LabelledPage(const Arguments& arguments)
    : OpenedPage(checkScoreOptions(arguments), Need::Everything) {
    try {
        requireScorable(project.labelling, {}, labelOrigin);
        prepare(arguments);
        requireScorable(project.labelling, project.settings, labelOrigin);
    } catch (const Error&) {
        // They may well hold the reason.
        printWarnings(warnings);
        throw;
    }
}

ScoreSheet LabelledPage::score(bool keepBands) {
    Analysis analysis;
    if (std::ranges::any_of(page.bands, &BandSource::isComputed) ||
        (keepBands && (project.settings.allBands || fitsInMemory(page.bands)))) {
        analysis = analyse(loaded().bands, project.labelling.labels, project.settings, nullptr,
                           terminalJob("Scoring"));
        addPageStatistics(analysis, page, terminalJob("Scoring"));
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

void LabelledPage::keepChosenBand(const Arguments& arguments) {
    const auto name = arguments.one("--band");
    const int index = name ? page.indexOf(*name) : 0;
    if (name && !page.bands[index].derivation && !project.settings.allBands) {
        page.bands = {page.bands[index]};
        bands = {bands.empty() ? nullptr : bands[index]};
    }
}

Segmentation LabelledPage::segmentation(const ScoreSheet& sheet, int index, std::string* finding) {
    if (!project.settings.allBands) {
        Segmentation byBand = sheet.segmentationBy(index, band(index));
        if (finding != nullptr) {
            *finding = fmt::format("segmented by {}, NPC {:.4f}", page.bands[index].name,
                                   sheet.analysis.scores[index]->npcAllClasses.value());
        }
        return byBand;
    }
    const Classifier rule(loaded().captured(), project.labelling.labels, project.settings,
                          terminalJob("Training"));
    if (finding != nullptr) {
        const auto heldOut = rule.heldOut(project.settings.pair, terminalJob("Testing"));
        *finding = heldOut ? fmt::format("segmented by all bands, held-out NPC {:.4f} ({:.2f} to {:.2f})",
                                         heldOut->npc, heldOut->low, heldOut->high)
                           : "segmented by all bands; the labels are too few for a held-out NPC";
        if (const auto pen = rule.rule().penWidth) {
            *finding += fmt::format("; pen width {:.1f} px", *pen);
        }
    }
    return rule.segmentation();
}

int chosenBand(const Arguments& arguments, const ScoreSheet& sheet) {
    const auto name = arguments.one("--band");
    return name ? sheet.page.indexOf(*name) : sheet.analysis.bestBand().value();
}

} // namespace npc::cli
