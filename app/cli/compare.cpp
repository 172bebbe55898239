#include "app/cli/call_input.hpp"
#include "app/cli/commands.hpp"
#include "app/cli/label_options.hpp"
#include "app/cli/terminal.hpp"
#include "core/pipeline/comparison_sheet.hpp"
#include "core/pipeline/export_kinds.hpp"
#include "core/project/project_reader.hpp"

#include <iostream>

namespace npc::cli {
namespace {

std::string textOfComparison(const ComparisonSheet& sheet) {
    std::string text = sheet.summary + "\n";
    for (const Table& table : {sheet.changeTable(), sheet.npcTable(), sheet.contrastTable()}) {
        text += table.rows.empty() ? "" : "\n" + plainText(table);
    }
    text += "\n";
    for (const auto& sentences : {sheet.onLegibility, {sheet.alignment}, sheet.limits}) {
        std::ranges::for_each(sentences, [&](const std::string& sentence) { text += sentence + "\n"; });
    }
    return text;
}

int runCompare(const Arguments& arguments) {
    const Path first = inputsOf(arguments).front();
    if (!arguments.has("--after") && !(isProjectFile(first) && readProjectOutline(first).later)) {
        throw UsageError("give the later capture with --after PATH, or as INPUT a project that has one");
    }
    if (arguments.has("--output")) {
        requireOutputName(arguments, requireImageName);
    }
    CallInput input(arguments, CallInput::Need::Comparison);
    Pipeline pipeline = input.pipeline();
    const Path output = arguments.has("--output") ? input.output() : Path();
    const ComparisonSheet sheet(pipeline, scoreChangesOf(pipeline));
    for (const Finding& finding : sheet.outOfLine) {
        pipeline.warn({placeText(finding) + ": " + finding.message});
    }
    if (!pipeline.canScore() && pipeline.page().labelling.labels.labelledPixels() > 0) {
        pipeline.warn(
            {"the strokes give no score, because fewer than two of the compared classes are painted"});
    }
    if (!output.empty()) {
        ExportRequest request{output};
        request.view.look = Look::Changes;
        request.view.overlay.mode = OverlayMode::Off;
        exportKind("overlay").write(pipeline, request, terminalJob("Writing"));
    }
    Json document{{"schema", jsonSchema}};
    document.update(sheet.record());
    document["warnings"] = pipeline.warnings();
    std::cout << (arguments.has("--json") ? jsonText(document) : textOfComparison(sheet));
    return done;
}

} // namespace

Command compareCommand() {
    const Options own{{"-o,--output", "CHANGES.png", "Also write the change map"},
                      {"--json", "", "Print JSON"}};
    return {"compare",
            "List where a leaf has changed since this capture, and whether its writing is harder to see",
            inputOptions() + labelOptions() + laterOptions() + own + segmentOptions() + scoreOptions(),
            {"npc compare before.jpg --after after.jpg -o changes.png",
             "npc compare page.npc --after later-bands --json"},
            runCompare};
}

} // namespace npc::cli
