#include "app/cli/call_input.hpp"
#include "app/cli/commands.hpp"
#include "app/cli/label_options.hpp"
#include "core/pipeline/area_sheet.hpp"

#include <iostream>

namespace npc::cli {
namespace {

int runMeasure(const Arguments& arguments) {
    arguments.forbidTogether("--json", "--csv");
    CallInput input(arguments, CallInput::Need::Everything);
    Pipeline pipeline = input.pipeline(ViewUse::Classes);
    const AreaSheet sheet(pipeline);
    if (!pipeline.method().allBands) {
        pipeline.warn(
            {"by one band, areas can be far off and outside their ranges; --all-bands measures better"});
    }
    if (!sheet.pixelsPerInch) {
        pipeline.warn({sheet.scale + " For millimetres, give --ppi or --ruler"});
    }
    Json document{{"schema", jsonSchema}};
    document.update(sheet.record());
    document["warnings"] = pipeline.warnings();
    std::cout << (arguments.has("--json")  ? jsonText(document)
                  : arguments.has("--csv") ? csvText(sheet.table())
                                           : plainText(sheet.readableTable()) + "\n" + sheet.scale + "\n" +
                                                 AreaSheet::explanation() + "\n");
    return done;
}

} // namespace

Command measureCommand() {
    return {"measure",
            "Give each class's area with its range, its share and its number of spots",
            inputOptions() + labelOptions() +
                Options{{"--json", "", "Print JSON"}, {"--csv", "", "Print CSV"}} + segmentOptions() +
                scoreOptions(),
            {"npc measure sample/bands --labels sample/strokes.png --all-bands --ppi 200"},
            runMeasure};
}

} // namespace npc::cli
