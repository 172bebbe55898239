#include "app/cli/call_input.hpp"
#include "app/cli/commands.hpp"
#include "app/cli/label_options.hpp"

#include <iostream>

namespace npc::cli {
namespace {

std::string scoreText(const ScoreSheet& sheet) {
    const Analysis& analysis = sheet.analysis;
    Table ranking{{"Rank", "Band", "nm", "NPC", "PC", "Held out", "95% from", "to", "Chance", "P(best)"}, {}};
    for (const int index : analysis.ranking) {
        const BandSource& band = sheet.page.bands[index];
        const BandScore& score = *analysis.scores[index];
        ranking.rows.push_back({static_cast<double>(ranking.rows.size() + 1), band.name, band.wavelengthNm,
                                score.npc, score.pc()});
        if (const HeldOut* one = analysis.heldOut(index)) {
            ranking.rows.back().insert(ranking.rows.back().end(),
                                       {one->npc, one->low, one->high, one->chance, one->probabilityBest});
        }
        ranking.rows.back().resize(ranking.header.size(), std::optional<double>());
    }
    const int best = analysis.bestBand().value();
    const Distributions& distributions = analysis.scores[best]->distributions;
    Table classes{{"Id", "Class", "Pixels", "Error"}, {}};
    for (const ClassError& error : classErrors(distributions, analysis.method.aim())) {
        classes.rows.push_back({static_cast<double>(error.id), sheet.classes.get(error.id).name,
                                static_cast<double>(analysis.labels.pixels(error.id)), error.share});
    }
    Table pairs{{"Pair", "NPC"}, {}};
    for (const auto& [pair, npc] : pairScores(distributions)) {
        pairs.rows.push_back(
            {sheet.classes.get(pair.first).name + " / " + sheet.classes.get(pair.second).name, npc});
    }
    return plainText(ranking) + "\nOn " + sheet.page.bands[best].name + ":\n\n" + plainText(classes) +
           (pairs.rows.size() > 1 ? "\n" + plainText(pairs) : "");
}

int runScore(const Arguments& arguments) {
    arguments.forbidTogether("--json", "--csv");
    const ScoreSheet sheet = CallInput(arguments, CallInput::Need::Everything).pipeline().scores();
    for (const std::string& advice : sheet.advice) {
        std::cerr << "advice: " << advice << '\n';
    }
    std::cout << (arguments.has("--json")  ? sheet.json()
                  : arguments.has("--csv") ? csvText(sheet.table())
                                           : scoreText(sheet));
    return done;
}

} // namespace

Command scoreCommand() {
    return {"score",
            "Rank the bands by how well they separate the labelled classes",
            inputOptions() + labelOptions() + scoreOptions() +
                Options{{"--json", "", "Print JSON"}, {"--csv", "", "Print CSV"}},
            {"npc score sample/bands --labels sample/strokes.png",
             "npc score sample/bands --labels sample/strokes.png --pair Ink,Bleed-through --json",
             "npc score sample/bands --labels sample/strokes.png --bins 64 --range 0:4096 --csv"},
            runScore};
}

} // namespace npc::cli
