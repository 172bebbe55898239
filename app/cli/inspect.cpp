#include "app/cli/call_input.hpp"
#include "app/cli/commands.hpp"
#include "app/cli/label_options.hpp"
#include "core/export/finding_records.hpp"
#include "core/pipeline/page_cleaning.hpp"

#include <fmt/core.h>

#include <iostream>

namespace npc::cli {
namespace {

std::string listOfFindings(const Inspection& inspection) {
    std::string text = inspection.findings.empty() ? "No findings.\n" : "";
    for (int number = 1; const Finding& finding : inspection.findings) {
        text += fmt::format("{}. {}\n   {}\n", number++, placeText(finding), finding.message);
    }
    const std::string omissions = inspection.omissions();
    return omissions.empty() ? text : text + omissions + "\n";
}

int runInspect(const Arguments& arguments) {
    CallInput input(arguments, CallInput::Need::Everything);
    Pipeline pipeline = input.pipeline(ViewUse::Classes);
    const Inspection inspection =
        inspectionWithCleaning(pipeline, paintedClassOf(arguments, "--of", input.page.labelling))
            .without(input.project.dismissed);
    Json document{{"schema", jsonSchema}};
    document.update(inspectionRecord(inspection));
    document["warnings"] = pipeline.warnings();
    std::cout << (arguments.has("--json") ? jsonText(document) : listOfFindings(inspection));
    return done;
}

} // namespace

Command inspectCommand() {
    return {"inspect",
            "List the places where the segmentation or the cleaned page may be wrong",
            inputOptions() + labelOptions() +
                Options{{"--of", "CLASS", "Also list the risks of cleaning this class away"},
                        {"--json", "", "Print JSON"}} +
                segmentOptions() + scoreOptions(),
            {"npc inspect sample/bands --labels sample/strokes.png --all-bands"},
            runInspect};
}

} // namespace npc::cli
