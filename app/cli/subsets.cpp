#include "app/cli/commands.hpp"
#include "app/cli/label_options.hpp"
#include "app/cli/labelled_page.hpp"
#include "app/cli/score_options.hpp"
#include "app/cli/terminal.hpp"
#include "core/compare/band_subsets.hpp"
#include "core/export/json_text.hpp"

#include <fmt/format.h>

#include <iostream>

namespace npc::cli {
namespace {

int runSubsets(const Arguments& arguments) {
    LabelledPage input(arguments);
    printWarnings(input.allWarnings());
    const SubsetAnswer answer = findBandSubsets(input.loaded(), input.project.labelling.labels,
                                                input.project.settings, terminalJob("Comparing"));
    Table table{{"Bands", "Held-out NPC"}, {}};
    Json subsets = Json::array();
    for (const BandSubset& one : answer.best) {
        table.rows.push_back({fmt::format("{}", fmt::join(input.page.namesOf(one.bands), " + ")), one.npc});
        subsets.push_back({{"bands", input.page.namesOf(one.bands)},
                           {"npc", one.npc},
                           {"enough", &one == answer.enough()}});
    }
    table.rows.push_back({"all", answer.allBands});
    std::cout << (arguments.has("--json") ? jsonText({{"schema", jsonSchema},
                                                      {"subsets", subsets},
                                                      {"all_bands", answer.allBands},
                                                      {"warnings", input.allWarnings()}})
                                          : plainText(table) + "\n" + answer.finding(input.page) + "\n");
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
