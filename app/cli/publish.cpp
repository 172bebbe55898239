#include "app/cli/call_input.hpp"
#include "app/cli/commands.hpp"
#include "app/cli/detail_options.hpp"
#include "app/cli/label_options.hpp"
#include "app/cli/terminal.hpp"
#include "core/page/method_settings.hpp"
#include "core/pagelist/page_guess.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"
#include "core/web/publication.hpp"
#include "core/web/web_layers.hpp"
#include "ui/report/viewer_files.hpp"

#include <iostream>

namespace npc::cli {
namespace {

bool namesBook(const Arguments& arguments) {
    const std::vector<Path> inputs = inputsOf(arguments);
    const auto isGiven = [&](const char* flag) { return arguments.has(flag); };
    return inputs.size() == 1 &&
           std::ranges::none_of(std::array{"--labels", "--mask", "--page", "--one-page"}, isGiven) &&
           (arguments.has("--book") ? mayBeBook(inputs[0]) : looksLikeBook(inputs[0]));
}

void addBookOf(const Arguments& arguments, PublishRequest& request) {
    for (const char* flag : {"--flat", "--dark", "--register", "--register-shifts", "--white", "--derive",
                             "--angle-to", "--region", "--align", "--back", "--retouch"}) {
        if (arguments.has(flag)) {
            throw UsageError(std::string(flag) +
                             " is for one page; a book is published as it was left in the window");
        }
    }
    Book book = Book::open(inputsOf(arguments).front(), terminalJob("Reading"), readingChoicesOf(arguments));
    printWarnings(book.news());
    if (book.rule()) {
        book.setMethod(book.pattern(),
                       parseMethod(arguments, &book.settings().labelling, book.settings().method));
    }
    request.addBook(book);
    for (PublishRequest::Source& source : request.pages) {
        source.open = [open = source.open, &arguments](const Job& job) {
            PageToPublish page = open(job);
            page.details = detailsOf(arguments, page.details);
            return page;
        };
    }
}

void addPageOf(const Arguments& arguments, PublishRequest& request) {
    CallInput input(arguments, CallInput::Need::Page);
    const PageToPublish page{input.pipeline(ViewUse::ChosenBand), input.project.view,
                             detailsOf(arguments, input.project.details)};
    request.title = page.pipeline.page().source.title;
    request.pages = {{page.details.folio.empty() ? request.title : page.details.folio,
                      [page](const Job&) { return PageToPublish(page); }}};
}

/// As if all pages were like the first that opens.
double likelyBytesOf(const PublishRequest& request) {
    for (const PublishRequest::Source& source : request.pages) {
        try {
            const auto [pipeline, view, details, ruleStamp] = source.open({});
            double bytes = 0;
            for (const WebLayer& layer :
                 webLayersOf(pipeline.page(), pipeline.method(), view, pipeline.canSegment())) {
                bytes += layer.isAmong(request.layers) ? layer.likelyBytes(pipeline.region().size()) : 0;
            }
            return bytes * static_cast<double>(request.pages.size());
        } catch (const Error&) { // NOLINT(bugprone-empty-catch)
            // Publishing it will say what is wrong.
        }
    }
    return 0;
}

int runPublish(const Arguments& arguments) {
    const std::vector<std::string> layers = arguments.all("--layer");
    PublishRequest request{pathFromUtf8(arguments.one("--output").value()),
                           {layers.begin(), layers.end()},
                           arguments.one("--base-url").value_or(""),
                           ui::viewerFiles()};
    if (arguments.has("--base-url") && !isBaseUrl(request.baseUrl)) {
        throw UsageError("--base-url takes the http or https address of the folder, not \"" +
                         request.baseUrl + '"');
    }
    (namesBook(arguments) ? addBookOf : addPageOf)(arguments, request);
    (arguments.has("--estimate") ? std::cout : std::cerr)
        << counted(std::ssize(request.pages), "{} page", "{} pages") << ", "
        << likelySizeText(likelyBytesOf(request)) << '\n';
    if (arguments.has("--estimate")) {
        return done;
    }
    const PublishOutcome outcome = publish(request, terminalJob("Publishing"));
    printWarnings(outcome.warnings);
    for (const std::string& failure : outcome.failures) {
        std::cerr << "not published: " << failure << '\n';
    }
    std::cout << toUtf8(request.output / "index.html") << ": "
              << counted(outcome.written, "{} layer", "{} layers") << " written, " << outcome.current
              << " still current\n";
    return outcome.failures.empty() ? done : badInputOrOutput;
}

} // namespace

Command publishCommand() {
    const Options own{
        {"-o,--output", "DIR", "The folder to write; a second run redoes only what is stale",
         Option::Count::One},
        {"--base-url", "URL", "Where that folder will be served; adds a IIIF manifest"},
        {"--layer", "NAME",
         "Publish only this; repeated: colour, bands, a band's name, revealed, cleaned, removed or "
         "segmentation",
         Option::Count::Any},
        {"--book", "", "Take INPUT for a book, even where its files could be the bands of one page"},
        {"--estimate", "", "Only say how large the folder will be"}};
    return {
        "publish",
        "Write a page or a book as a folder that opens in a browser, with IIIF if wanted",
        inputOptions() + labelOptions() + own + detailOptions() + segmentOptions() + scoreOptions(),
        {"npc publish page.npc -o web", "npc publish sample/bands -o web --base-url https://example.org/ms1"},
        runPublish};
}

} // namespace npc::cli
