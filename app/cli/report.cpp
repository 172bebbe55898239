#include "app/cli/commands.hpp"
#include "app/cli/detail_options.hpp"
#include "app/cli/label_options.hpp"
#include "app/cli/labelled_page.hpp"
#include "app/cli/score_options.hpp"
#include "app/cli/terminal.hpp"
#include "ui/report/headless_qt.hpp"
#include "ui/report/report_content.hpp"

#include <iostream>

namespace npc::cli {
namespace {

/// The call of `npc score` that has all of this call's say in the figures.
std::string scoreCallOf(const Arguments& arguments) {
    std::string call = "npc score";
    for (const Option& option : inputOptions() + labelOptions() + scoreOptions()) {
        for (const std::string& value : arguments.all(option.key())) {
            call += option.isPositional() ? "" : " " + option.key();
            call += option.valueName.empty()
                        ? ""
                        : " " + shellQuoted(option.isPositional() && value.starts_with('-') ? "./" + value
                                                                                            : value);
        }
    }
    return call;
}

int runReport(const Arguments& arguments) {
    requireOutputName(arguments, ui::requireReportName);
    LabelledPage input(arguments);
    const Path output = input.output(arguments);
    const bool pictorial = ui::isPictorialReport(output);
    const ScoreSheet sheet = input.score(pictorial);
    const int index = chosenBand(arguments, sheet);
    const ReportData data(sheet, detailsOf(arguments, input.project.details), index, input.inputFiles,
                          scoreCallOf(arguments), terminalJob("Fingerprinting"));
    const auto qt = pictorial ? ui::startHeadlessQt() : nullptr;
    ui::writeReport(output, data, pictorial ? input.band(index) : nullptr,
                    pictorial ? input.segmentation(sheet, index) : Segmentation(), terminalJob("Writing"));
    std::cout << toUtf8(output) << ": " << data.finding() << '\n';
    return done;
}

} // namespace

Command reportCommand() {
    const Options own{{"-o,--output", "OUT.html|pdf|xlsx|csv|json", "The report", Option::Count::One},
                      {"--band", "NAME", "The band to show (default: the best)"}};
    return {"report",
            "Write a report with the ranking, pictures, charts and all that is needed to repeat it",
            inputOptions() + labelOptions() + own + detailOptions() + segmentOptions() + scoreOptions(),
            {"npc report page.npc -o report.pdf",
             "npc report sample/bands --labels sample/strokes.png --shelfmark 'MS 1' -o report.html"},
            runReport};
}

} // namespace npc::cli
