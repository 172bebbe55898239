#include "app/cli/call_input.hpp"
#include "app/cli/commands.hpp"
#include "app/cli/label_options.hpp"
#include "app/cli/terminal.hpp"
#include "core/analysis/streamed_analysis.hpp"
#include "core/cache/band_loading.hpp"
#include "core/corrections/band_registration.hpp"
#include "core/export/json_text.hpp"
#include "core/export/table.hpp"
#include "core/formats/image_file.hpp"

#include <iostream>

namespace npc::cli {
namespace {

struct Figures {
    std::optional<double> min;
    std::optional<double> max;
    std::optional<double> mean;
};

/// Where all bands are at hand anyway, they are also checked for shifts.
std::vector<Figures> figuresOf(Pipeline& pipeline, PageSource& page, bool checkShifts) {
    const bool loads =
        checkShifts || fitsInMemory(page.bands) || std::ranges::any_of(page.bands, &BandSource::isComputed);
    const LabelMap none(page.size());
    const Analysis analysis = loads ? analyse(pipeline.wholePage().bands, none, {})
                                    : analyseFiles(page, none, {}, terminalJob("Reading"));
    if (const std::string text = loads ? shiftsToWarnOf(pipeline.wholePage()) : ""; !text.empty()) {
        page.warnings.push_back("shifted against the other bands: " + text + "; --register takes that out");
    }
    std::vector<Figures> figures;
    for (const auto& score : analysis.scores) {
        const ValueSummary& summary = score->counts.summary;
        figures.push_back(summary.count == 0
                              ? Figures{}
                              : Figures{summary.extremes.low, summary.extremes.high, summary.mean});
    }
    return figures;
}

std::string infoJson(const PageSource& page, const std::vector<Figures>& figures) {
    Json bands = Json::array();
    for (const BandSource& band : page.bands) {
        const Figures& values = figures[bands.size()];
        bands.push_back({{"name", band.name},
                         {"file", toUtf8(band.file())},
                         {"type", band.format().typeName()},
                         {"bits", band.format().bits},
                         {"wavelength_nm", plainNumber(band.wavelengthNm)},
                         {"min", plainNumber(values.min)},
                         {"max", plainNumber(values.max)},
                         {"mean", orNull(values.mean)}});
    }
    Json skipped = Json::array();
    for (const SkippedFile& file : page.skipped) {
        skipped.push_back({{"file", toUtf8(file.file)}, {"reason", file.reason}});
    }
    return jsonText({{"schema", jsonSchema},
                     {"width", page.size().width},
                     {"height", page.size().height},
                     {"bands", bands},
                     {"skipped", skipped},
                     {"warnings", page.warnings}});
}

std::string infoText(const PageSource& page, const std::vector<Figures>& figures) {
    Table table{{"Band", "nm", "Type", "Min", "Max", "Mean", "File"}, {}};
    for (const BandSource& band : page.bands) {
        const Figures& values = figures[table.rows.size()];
        table.rows.push_back({band.name, band.wavelengthNm, band.format().typeName(), values.min, values.max,
                              values.mean, toUtf8(band.file())});
    }
    return sizeText(page.size()) + " pixels, " + std::to_string(page.bands.size()) +
           (page.bands.size() == 1 ? " band\n\n" : " bands\n\n") + plainText(table);
}

int runInfo(const Arguments& arguments) {
    CallInput input(arguments, CallInput::Need::Bands);
    input.addCaptures();
    Pipeline pipeline(input.page, {}, {terminalJob}, input.warnings);
    PageSource& page = input.page.source;
    page.warnings = pipeline.warnings();
    const std::vector<Figures> figures = figuresOf(pipeline, page, arguments.has("--shifts"));
    std::ranges::copy_if(page.decoderRemarks(), std::back_inserter(page.warnings),
                         [&](const std::string& one) { return std::ranges::count(page.warnings, one) == 0; });
    printWarnings(page.warnings);
    std::cout << (arguments.has("--json") ? infoJson(page, figures) : infoText(page, figures));
    return done;
}

} // namespace

Command infoCommand() {
    return {"info",
            "List the bands of a page, and what was left out",
            inputOptions() + Options{{"--shifts", "", "Check for shifted bands even on a large page"},
                                     {"--json", "", "Print JSON"}},
            {"npc info sample/bands", "npc info sample/bands/synthetic_365nm.tif --json"},
            runInfo};
}

} // namespace npc::cli
