#include "app/cli/call_input.hpp"
#include "app/cli/commands.hpp"
#include "app/cli/label_options.hpp"
#include "app/cli/terminal.hpp"
#include "core/compare/band_subsets.hpp"
#include "core/export/json_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iostream>

namespace npc::cli {
namespace {

int runSubsets(const Arguments& arguments) {
    Pipeline pipeline = CallInput(arguments, CallInput::Need::Everything).pipeline();
    const Page& page = pipeline.wholePage();
    const SubsetAnswer answer = findBandSubsets(page, pipeline.method(), terminalJob("Comparing"));
    Table table{{"Bands", "Held-out NPC"}, {}};
    Json subsets = Json::array();
    for (const BandSubset& one : answer.best) {
        table.rows.push_back({fmt::format("{}", fmt::join(page.source.namesOf(one.bands), " + ")), one.npc});
        subsets.push_back({{"bands", page.source.namesOf(one.bands)},
                           {"npc", one.npc},
                           {"low", one.low},
                           {"high", one.high},
                           {"enough", &one == answer.enough()}});
    }
    table.rows.push_back({"all", answer.allBands});
    std::cout << (arguments.has("--json") ? jsonText({{"schema", jsonSchema},
                                                      {"subsets", subsets},
                                                      {"all_bands", answer.allBands},
                                                      {"warnings", pipeline.warnings()}})
                                          : plainText(table) + "\n" + answer.finding(page.source) + "\n");
    return done;
}

} // namespace

Command subsetsCommand() {
    return {"subsets",
            "Find which two or three bands together are enough",
            inputOptions() + labelOptions() + scoreOptions() + Options{{"--json", "", "Print JSON"}},
            {"npc subsets sample/bands --labels sample/strokes.png"},
            runSubsets};
}

} // namespace npc::cli
