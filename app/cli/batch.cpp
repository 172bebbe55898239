#include "core/codex/batch.hpp"

#include "app/cli/call_input.hpp"
#include "app/cli/commands.hpp"
#include "app/cli/terminal.hpp"
#include "core/project/project_reader.hpp"
#include "ui/report/headless_qt.hpp"
#include "ui/report/picture_key.hpp"

#include <iostream>

namespace npc::cli {
namespace {

int runBatchCommand(const Arguments& arguments) {
    arguments.forbidTogether("--shard", "--merge");
    arguments.forbidTogether("--band", "--all-bands");
    const std::vector<std::string> shard = split(arguments.one("--shard").value_or("1/1"), '/');
    const int number = parseInteger(shard.front()).value_or(-1);
    const int count = parseInteger(shard.back()).value_or(0);
    if (shard.size() != 2 || count < 1 || number < 0 || number > count) {
        throw UsageError("--shard takes I/N, with I from 1 to N");
    }
    if (!isProjectFile(pathFromUtf8(arguments.one("--like").value()))) {
        throw UsageError("--like takes a project, whose name ends in .npc");
    }
    const std::vector<std::string> kinds = arguments.all("--what");
    const bool drawsPictures = std::ranges::count(kinds, "overlay") > 0;
    Arguments ofLike = arguments;
    ofLike.given["INPUT"] = arguments.all("--like");
    CallInput like(ofLike, CallInput::Need::Everything);
    like.pipeline(drawsPictures ? ViewUse::Picture : ViewUse::ChosenBand);
    const auto qt = drawsPictures ? ui::startHeadlessQt() : nullptr;

    // Job arrays count from 0 or from 1, so shard 0 is shard N.
    BatchRequest request{{},
                         pathFromUtf8(arguments.one("--output").value()),
                         like.page.source,
                         like.project,
                         kinds,
                         ui::withKey,
                         (number + count - 1) % count,
                         count};
    std::ranges::transform(arguments.all("FOLDER"), std::back_inserter(request.folders), pathFromUtf8);
    const auto tell = [](const std::string& line) { std::cerr << line << '\n'; };
    if (arguments.has("--merge")) {
        const int without = mergeBatch(request, tell);
        std::cout << toUtf8(request.output / "summary.csv") << '\n';
        return without == 0 ? done : badInputOrOutput;
    }
    const BatchOutcome outcome = runBatch(request, tell, terminalJob("").silent());
    std::cout << outcome.done << " done, " << outcome.skipped << " skipped, " << outcome.failed
              << " failed\n";
    return outcome.failed == 0 ? done : badInputOrOutput;
}

} // namespace

Command batchCommand() {
    return {
        "batch",
        "Apply one labelled page's classes and method to many pages",
        Options{{"FOLDER", "PATH", "Folders of bands, single images or projects", Option::Count::AtLeastOne},
                {"--like", "PAGE.npc", "The labelled page", Option::Count::One},
                {"-o,--output", "DIR", "Where the results go; a second run skips what is still current",
                 Option::Count::One},
                {"--what", "KIND",
                 "Also write this kind of export for each page, as npc export would; repeated",
                 Option::Count::Any, exportKindNames()},
                {"--shard", "I/N", "Take only every N-th folder, from the I-th on"},
                {"--merge", "", "Only write the summary and the contact sheet, after the shards"}} +
            segmentOptions(),
        {"npc batch sample --like page.npc -o results",
         "npc batch sample --like page.npc -o results --shard 1/3",
         "npc batch sample --like page.npc -o results --merge"},
        runBatchCommand};
}

} // namespace npc::cli
