#include "app/cli/call_input.hpp"
#include "app/cli/commands.hpp"
#include "app/cli/detail_options.hpp"
#include "app/cli/label_options.hpp"
#include "app/cli/terminal.hpp"
#include "ui/report/comparison_report.hpp"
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
    CallInput input(arguments, CallInput::Need::Comparison);
    Pipeline pipeline = input.pipeline(ViewUse::ChosenBand);
    const Path output = input.output();
    const auto qt = ui::isPictorialReport(output) ? ui::startHeadlessQt() : nullptr;
    input.project.details = detailsOf(arguments, input.project.details);
    if (!pipeline.canScore()) {
        ui::writeComparisonReport(output, pipeline, input.project, terminalJob("Writing"));
        std::cout << toUtf8(output) << ": " << ComparisonSheet(pipeline, {}).summary << '\n';
        return done;
    }
    const int band = pipeline.chosenBand();
    const ReportData data(pipeline.scores(), pipeline.page().labelling.retouches, input.project.details, band,
                          input.inputFiles, scoreCallOf(arguments), terminalJob("Fingerprinting"));
    ui::writeReport(output, data, pipeline, input.project, terminalJob("Writing"));
    std::cout << toUtf8(output) << ": " << data.finding() << '\n';
    return done;
}

} // namespace

Command reportCommand() {
    const Options own{{"-o,--output", "OUT.html|pdf|xlsx|csv|json", "The report", Option::Count::One}};
    return {"report",
            "Write a report with the ranking, pictures, charts and all that is needed to repeat it",
            inputOptions() + labelOptions() + laterOptions() + own + detailOptions() + segmentOptions() +
                scoreOptions(),
            {"npc report page.npc -o report.pdf",
             "npc report sample/bands --labels sample/strokes.png --shelfmark 'MS 1' -o report.html"},
            runReport};
}

} // namespace npc::cli
