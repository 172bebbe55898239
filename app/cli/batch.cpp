#include "core/book/batch.hpp"

#include "app/cli/call_input.hpp"
#include "app/cli/commands.hpp"
#include "app/cli/label_options.hpp"
#include "app/cli/terminal.hpp"
#include "core/page/method_settings.hpp"
#include "core/pagelist/page_guess.hpp"
#include "core/project/project_reader.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/translation.hpp"
#include "ui/report/headless_qt.hpp"
#include "ui/report/page_report.hpp"
#include "ui/report/picture_key.hpp"

#include <iostream>

namespace npc::cli {
namespace {

void learnFromBook(const Arguments& arguments, const Path& folder, BatchRequest& request) {
    Book book = Book::open(folder, terminalJob("Reading"), request.reading);
    printWarnings(book.news());
    if (book.rule()) {
        const Method method = parseMethod(arguments, &book.settings().labelling, book.settings().method);
        if (arguments.has("--band")) {
            book.pattern().indexOf(method.band);
        }
        book.setMethod(book.pattern(), method);
    }
    request.useBook(std::move(book));
    std::erase_if(request.folders, [&](const Path& given) { return isSameFile(given, folder); });
}

void learnFromLikes(const Arguments& arguments, ViewUse uses, BatchRequest& request) {
    const std::vector<std::string> likes = arguments.all("--like");
    const Path first = likes.empty() ? request.folders.front() : pathFromUtf8(likes.front());
    if ((likes.empty() ? request.folders.size() : likes.size()) == 1 && mayBeBook(first)) {
        learnFromBook(arguments, first, request);
        return;
    }
    if (likes.empty() && request.folders.size() == 1) {
        refusePackedBook(first);
    }
    if (likes.empty() || !std::ranges::all_of(likes, isProjectFile, pathFromUtf8)) {
        throw UsageError(likes.empty() ? "--like is required, unless FOLDER is a book"
                                       : "--like takes a project, whose name ends in .npc, or one book");
    }
    std::vector<PageWork> pages;
    for (const std::string& file : likes) {
        // The first page gives the method, and the call may change that.
        Arguments ofLike = pages.empty() ? arguments : Arguments();
        ofLike.given.erase("--page");
        ofLike.given["INPUT"] = {file};
        CallInput like(ofLike, likes.size() == 1 ? CallInput::Need::Everything : CallInput::Need::Bands);
        like.pipeline(uses);
        pages.push_back({like.page.source, like.project});
    }
    request.useBook(Book::ofPages(pages, arguments.has("--match-exposure") ? BookRule::Values::Standard
                                                                           : BookRule::Values::AsStored));
}

int runBatchCommand(const Arguments& arguments) {
    arguments.forbidTogether("--shard", "--merge");
    arguments.forbidTogether("--band", "--all-bands");
    const std::vector<std::string> shard = split(arguments.one("--shard").value_or("1/1"), '/');
    const int number = parseInteger(shard.front()).value_or(-1);
    const int count = parseInteger(shard.back()).value_or(0);
    if (shard.size() != 2 || count < 1 || number < 0 || number > count) {
        throw UsageError("--shard takes I/N, with I from 1 to N");
    }
    const std::vector<std::string> kinds = arguments.all("--what");
    const bool drawsPictures = std::ranges::count(kinds, "overlay") > 0;
    const std::vector<std::string> only = arguments.all("--page");
    BatchRequest request;
    request.output = pathFromUtf8(arguments.one("--output").value());
    request.kinds = kinds;
    request.addKey = ui::withKey;
    // Job arrays count from 0 or from 1, so shard 0 is shard N.
    request.shard = (number + count - 1) % count;
    request.shardCount = count;
    request.only = {only.begin(), only.end()};
    request.reading = readingChoicesOf(arguments);
    request.asShown = arguments.has("--as-shown");
    request.keepDepth = arguments.has("--keep-depth");
    request.writeReport = arguments.has("--reports") ? ui::writePageReport : nullptr;
    std::ranges::transform(arguments.all("FOLDER"), std::back_inserter(request.folders), pathFromUtf8);
    learnFromLikes(arguments, drawsPictures ? ViewUse::Picture : ViewUse::ChosenBand, request);
    const auto qt = drawsPictures || request.writeReport ? ui::startHeadlessQt() : nullptr;
    const auto tell = [](const std::string& line) { std::cerr << line << '\n'; };
    if (arguments.has("--merge")) {
        const int without = mergeBatch(request, tell);
        std::cout << toUtf8(request.output / "summary.csv") << '\n';
        return without == 0 ? done : badInputOrOutput;
    }
    const BatchOutcome outcome = runBatch(request, tell, terminalJob("").silent());
    std::cout << outcome.done << " done, " << outcome.skipped << " skipped, " << outcome.failed
              << " failed\n";
    if (outcome.warned > 0) {
        std::cerr << counted(outcome.warned, "{} page has warnings", "{} pages have warnings")
                  << "; see summary.csv\n";
    }
    return outcome.failed == 0 ? done : badInputOrOutput;
}

} // namespace

Command batchCommand() {
    return {
        "batch",
        "Segment many pages by the rule of labelled pages, or of a book",
        Options{{"FOLDER", "PATH", "Folders of bands, single images or projects; or one book",
                 Option::Count::AtLeastOne},
                {"--like", "PAGE.npc", "The labelled page; repeated, for one rule from them all; or a book",
                 Option::Count::Any},
                {"--match-exposure", "",
                 "With one --like and one band: allow for each page's exposure, as a book does"},
                {"--page", "NAME", "Treat only this page; repeated", Option::Count::Any},
                {"-o,--output", "DIR", "Where the results go; a second run skips what is still current",
                 Option::Count::One},
                {"--what", "KIND",
                 "Also write this kind of export for each page, as npc export would; repeated",
                 Option::Count::Any, exportKindNames()},
                {"--reports", "", "Also write a PDF report for each labelled page"},
                {"--as-shown", "", "Turn and mirror pictures as the view is"},
                {"--keep-depth", "", "Give cleaned pages the source's values and depth, instead of 8 bits"},
                {"--shard", "I/N", "Take only every N-th folder, from the I-th on"},
                {"--merge", "", "Only write the summary and the contact sheet, after the shards"}} +
            readingOptions() + segmentOptions() +
            Options{
                {"--ppi", "N|file", "The scale of the pages that have none of their own, in pixels an inch"}},
        {"npc batch book -o book-results --page 1v", "npc batch sample --like page.npc -o results",
         "npc batch sample --like page.npc -o results --shard 1/3",
         "npc batch sample --like page.npc -o results --merge"},
        runBatchCommand};
}

} // namespace npc::cli
