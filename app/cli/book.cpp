#include "app/cli/commands.hpp"
#include "app/cli/label_options.hpp"
#include "app/cli/terminal.hpp"
#include "core/book/batch_summary.hpp"
#include "core/book/book_report.hpp"
#include "core/book/book_writer.hpp"
#include "core/book/page_review.hpp"
#include "core/export/finding_records.hpp"
#include "core/support/translation.hpp"

#include <iostream>

namespace npc::cli {
namespace {

Book openBook(const Path& folder, const Arguments& arguments) {
    if (!arguments.has("--store-list")) {
        return Book::open(folder, terminalJob("Reading"), readingChoicesOf(arguments));
    }
    const OpenBook opened =
        openBookForWork(folder, readingChoicesOf(arguments), std::nullopt, terminalJob("Reading"));
    if (!opened.writer) {
        throw FileError(folder, BookInUse().what());
    }
    opened.writer->save(opened.book);
    return opened.book;
}

int runBook(const Arguments& arguments) {
    arguments.forbidTogether("--json", "--csv");
    const Path folder = pathFromUtf8(arguments.one("BOOK").value());
    const Book book = openBook(folder, arguments);
    printWarnings(book.news());
    const std::vector<BookPage>& pages = book.folder()->pages();
    std::map<int, PageReview> reviews;
    const Job reviewing = terminalJob("Reviewing");
    parallelFor(
        arguments.has("--review") ? static_cast<int>(pages.size()) : 0, reviewing,
        [&](int page) { reviews[page] = PageReview::of(book, page, reviewing.silent()); }, 1);
    const std::optional<int> next = leastSurePage(book, reviews);
    const BookRanking ranking = book.rule() ? book.rule()->ranking(terminalJob("Scoring")) : BookRanking();

    std::vector<LeftOutFile> leftOut = book.folder()->leftOut();
    Json listed = Json::array();
    Table table{{"page", "state", "doubt", "remarks"}, {}};
    for (int page = 0; page < std::ssize(pages); ++page) {
        const PageReview& review = reviews[page];
        const char* state = pageStateNames.at(static_cast<std::size_t>(review.stateIn(book, page)));
        for (const LeftOutFile& left : review.leftOut) {
            leftOut.push_back({left.file.lexically_relative(book.folder()->folder()), left.reason});
        }
        Json files = Json::array();
        for (const Path& input : pages[page].inputs) {
            files.push_back(nameInBook(input.lexically_relative(book.folder()->folder())));
        }
        listed.push_back({{"name", pages[page].name},
                          {"state", state},
                          {"doubt", orNull(review.doubt)},
                          {"findings", findingRecords(review.inspection.findings)},
                          {"warnings", review.warnings},
                          {"error", review.error.empty() ? Json() : Json(review.error)},
                          {"inputs", files}});
        table.rows.push_back({pages[page].name, state, review.doubt,
                              !review.warnings.empty()        ? review.warnings.front()
                              : review.inspection.isInDoubt() ? review.inspection.findings.front().message
                                                              : review.error});
    }
    if (arguments.has("--json")) {
        std::cout << jsonText({{"schema", jsonSchema},
                               {"pages", listed},
                               {"paint_next", next ? Json(pages[*next].name) : Json()},
                               {"bands", ranking.json()},
                               {"warnings", book.news()},
                               {"left_out", leftOutRecords(leftOut)}});
    } else if (arguments.has("--csv")) {
        std::cout << csvText(ranking.table());
    } else {
        std::cout << plainText(table) << (next ? "\nPaint next: " + pages[*next].name + "\n" : "");
        std::cout << (book.rule() ? "\n" + plainText(ranking.table()) + "\n" + findingOf(ranking) + "\n"
                                  : "");
    }
    for (const std::string& line :
         arguments.has("--json") ? std::vector<std::string>() : describeLeftOut(leftOut)) {
        std::cerr << line << '\n';
    }
    return done;
}

} // namespace

Command bookCommand() {
    return {
        "book",
        "List a book's pages, and rank the bands over its painted ones",
        Options{
            {"BOOK", "DIR", "A folder that holds a folder or a photograph for each page", Option::Count::One},
            {"--review", "", "Try the rule on every page, and say which to paint next"},
            {"--store-list", "", "Store the list of pages in the book, so that it is not guessed again"},
            {"--json", "", "Print JSON"},
            {"--csv", "", "Print the ranking as CSV"}} +
            readingOptions(),
        {"npc book book", "npc book book --review --json"},
        runBook};
}

} // namespace npc::cli
