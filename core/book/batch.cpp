#include "core/book/batch.hpp"

#include "core/book/batch_page.hpp"
#include "core/book/batch_summary.hpp"
#include "core/book/book_report.hpp"
#include "core/book/carry_over.hpp"
#include "core/book/folder_pages.hpp"
#include "core/book/stamps.hpp"
#include "core/project/records.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/error.hpp"
#include "core/support/sha256.hpp"
#include "core/support/translation.hpp"
#include "core/support/version.hpp"

#include <fmt/core.h>
#include <fmt/ranges.h>

#include <fstream>

namespace npc {
namespace {

namespace fs = std::filesystem;

/// Changes with anything about the labelled page that could change a result.
std::string methodStamp(const BatchRequest& request) {
    schema::Records records = schema::recordsOf(request.project, "/", "");
    Project labels = request.project;
    labels.labelling.retouches = LabelMap(labels.size());
    std::string text = programVersion() + records["settings"] +
                       Json::parse(records["bands"])["derived"].dump() + stampOfWork(labels) +
                       stampOfFiles(request.like.files()) +
                       PageReading(request.reading, request.like).stamp() +
                       (request.book ? request.book->rule()->stamp() : "");
    for (const std::string& kind : request.kinds) {
        Json view = Json::parse(records["view"]);
        view["centre"] = view["zoom"] = view["band"] = nullptr;
        text += kind == "overlay" || kind == "revealed" || kind == "cleaned" || request.asShown ? view.dump()
                                                                                                : "";
    }
    return sha256(text);
}

/// Each folder's own name. Where two share one, a part of their paths' hashes tells them apart, which
/// every shard works out alike.
std::vector<std::string> outputNames(std::vector<std::string> names, const std::vector<Path>& inputs) {
    std::map<std::string, int> uses{{"contact-sheet.html", 1}, {"report.html", 1}, {"bands.csv", 1}};
    for (std::string& name : names) {
        name = safeFileName(name);
        ++uses[asciiLower(name)];
    }
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (uses[asciiLower(names[i])] > 1 || names[i].starts_with("summary.")) {
            names[i] += "-" + sha256(toUtf8(inputs[i].lexically_normal())).substr(0, 8);
        }
    }
    return names;
}

/// Empty unless the folder's record is there, is for these inputs, and has all its files.
std::optional<Json> currentRecord(const Path& output, const std::string& name, const std::string& stamp) {
    const Json record =
        Json::parse(std::ifstream(output / pathFromUtf8(name) / "result.json"), nullptr, false);
    try {
        const auto complete = [&](const Json& page) {
            return page.at("status") != "done" ||
                   fs::exists(output / pathFromUtf8(page.at("segmentation").get<std::string>()));
        };
        return record.at("stamp") == stamp && std::ranges::all_of(record.at("pages"), complete)
                   ? std::optional(record.at("pages"))
                   : std::nullopt;
    } catch (const Json::exception&) {
        return std::nullopt;
    }
}

void removeLeftovers(const Path& folder) {
    std::error_code ignored;
    for (const auto& entry : fs::directory_iterator(folder, ignored)) {
        if (toUtf8(entry.path().filename()).starts_with(".npc-") && entry.path().extension() == ".part") {
            fs::remove(entry.path(), ignored);
        }
    }
}

/// A folder, an image or a project that was given, or a page of the book.
struct BatchItem {
    std::string name;
    Path input;
    std::optional<int> page; ///< Its place in the book.
    bool chosen = true;
};

std::vector<BatchItem> itemsOf(const BatchRequest& request) {
    const BookFolder* book = request.book ? request.book->folder().get() : nullptr;
    std::vector<Path> inputs = request.folders;
    std::erase_if(inputs, [](const Path& input) { return input.filename() == bookFolderName; });
    std::vector<std::string> titles;
    std::ranges::transform(inputs, std::back_inserter(titles),
                           [](const Path& input) { return titleOfInputs({input}); });
    for (const BookPage& page :
         book != nullptr && request.folders.empty() ? book->pages() : std::vector<BookPage>()) {
        inputs.push_back(page.inputs.front());
        titles.push_back(page.name);
    }
    for (const std::string& name : request.only) {
        if (std::ranges::count(titles, name) == 0) {
            throw Error(formatted("there is no page called \"{}\"", name));
        }
    }
    const std::vector<std::string> names = outputNames(titles, inputs);
    std::vector<BatchItem> items;
    for (std::size_t i = 0; i < inputs.size(); ++i) {
        const std::optional<int> page = book != nullptr ? book->indexOf(titles[i]) : std::nullopt;
        const bool ofBook = page && isSameFile(book->pages()[*page].inputs.front(), inputs[i]);
        items.push_back({names[i], inputs[i], ofBook ? page : std::nullopt,
                         request.only.empty() || request.only.contains(titles[i])});
    }
    return items;
}

/// `method` is the methodStamp, which a checked page does not depend on.
std::string stampOfItem(const BatchItem& item, const BatchRequest& request, const std::string& method) {
    const std::string wanted = fmt::format("{} {} {}|", fmt::join(request.kinds, " "), request.asShown,
                                           request.writeReport != nullptr);
    if (item.page) {
        const auto checked = request.book->checkedResultOf(*item.page);
        return wanted + (checked ? stampOfFiles({checked->file()}) : method) +
               request.book->folder()->stampOf(*item.page);
    }
    std::vector<Path> files = filesAround(item.input);
    if (const Path beside = isProjectFile(item.input) ? Path() : projectBeside(item.input); !beside.empty()) {
        files.push_back(beside);
    }
    return wanted + method + stampOfFiles(files);
}

std::vector<FolderPage> pagesOfItem(const BatchItem& item, const BatchRequest& request, const Job& job) {
    if (!item.page) {
        return pagesInFolder(item.input, {request.reading, request.like}, job);
    }
    return {{"", [book = request.book->folder(), page = *item.page](const Job& own) {
                 return book->read(page, own);
             }}};
}

bool hasWarnings(const Json& page) {
    return !page.value("warnings", Json::array()).empty();
}

} // namespace

void BatchRequest::useBook(Book taught) {
    if (!taught.rule()) {
        throw Error(translated("there is no rule yet: paint at least two classes on a page of the book"));
    }
    like = taught.pattern();
    project = taught.settings();
    book = std::move(taught);
}

BatchOutcome runBatch(const BatchRequest& request, const std::function<void(const std::string&)>& tell,
                      const Job& job) {
    const std::vector<BatchItem> items = itemsOf(request);
    createFolder(request.output);
    const std::string method = methodStamp(request);
    std::optional<Pipeline> labelled;
    BatchOutcome outcome;
    for (std::size_t i = request.shard; i < items.size(); i += request.shardCount) {
        const BatchItem& item = items[i];
        if (!item.chosen) {
            continue;
        }
        const std::string stamp = stampOfItem(item, request, method);
        const auto earlier = currentRecord(request.output, item.name, stamp);
        if (earlier &&
            std::ranges::all_of(*earlier, [](const Json& page) { return page["status"] == "done"; })) {
            outcome.skipped += static_cast<int>(earlier->size());
            outcome.warned += static_cast<int>(std::ranges::count_if(*earlier, hasWarnings));
            tell(item.name + ": finished earlier, skipped");
            continue;
        }
        if (!labelled && !request.book) {
            // What is wrong with the labelled page ends the run, and is not blamed on each of the others.
            labelled
                .emplace(Page{request.like, {}, request.project.labelling}, request.project.method,
                         Pipeline::Observer::cancelledBy(job))
                .rule();
            labelled->chosenBand();
        }
        const Path folder = request.output / pathFromUtf8(item.name);
        createFolder(folder);
        fs::remove(folder / "result.json");
        removeLeftovers(folder);
        const auto count = static_cast<double>(items.size());
        const Job part = job.part(static_cast<double>(i) / count, static_cast<double>(i + 1) / count);
        Json pages = Json::array();
        for (const FolderPage& found : pagesOfItem(item, request, job.silent())) {
            const std::string title = found.name.empty() ? item.name : item.name + "/" + found.name;
            const std::string prefix =
                item.name + "/" + (found.name.empty() ? "" : safeFileName(found.name) + "-");
            Json& page = pages.emplace_back(Json{{"page", title}, {"input", toUtf8(item.input)}});
            try {
                const PageWork work = found.open(job.silent());
                removePageResults(work, request, prefix);
                Pipeline pipeline = request.book ? request.book->pipelineOf(work, item.page, part)
                                                 : carryOver(*labelled, work, part);
                page.update(writePageResults(pipeline, work, request, prefix, part));
                ++outcome.done;
                outcome.warned += hasWarnings(page) ? 1 : 0;
                tell(title + ": done");
                std::ranges::for_each(page["warnings"], [&](const Json& warning) {
                    tell("warning: " + title + ": " + warning.get<std::string>());
                });
            } catch (const Cancelled&) {
                throw;
            } catch (const std::exception& error) {
                page.update(Json{{"status", "failed"}, {"error", messageOf(error)}});
                ++outcome.failed;
                tell(title + ": failed: " + messageOf(error));
            }
        }
        writeFileAtomically(folder / "result.json",
                            jsonText({{"schema", jsonSchema}, {"stamp", stamp}, {"pages", pages}}));
    }
    if (request.shardCount == 1) {
        mergeBatch(request, [](const std::string&) {}, job);
    }
    return outcome;
}

int mergeBatch(const BatchRequest& request, const std::function<void(const std::string&)>& tell,
               const Job& job) {
    const std::string method = methodStamp(request);
    Json pages = Json::array();
    for (const BatchItem& item : itemsOf(request)) {
        const Json notRun{{"page", item.name},
                          {"input", toUtf8(item.input)},
                          {"status", "not run"},
                          {"error", translated("no current result; run its shard")}};
        const Json found = currentRecord(request.output, item.name, stampOfItem(item, request, method))
                               .value_or(item.chosen ? Json::array({notRun}) : Json::array());
        pages.insert(pages.end(), found.begin(), found.end());
    }
    int without = 0;
    for (const Json& page : pages) {
        if (page.at("status") != "done") {
            ++without;
            tell(page.at("page").get<std::string>() + ": " + page.at("error").get<std::string>());
        }
    }
    createFolder(request.output);
    removeLeftovers(request.output);
    writeBatchSummary(request.output, pages, request.project.labelling.classes, request.like.title);
    if (request.book) {
        writeBookReport(request.output, pages, *request.book, job.silent());
    }
    return without;
}

} // namespace npc
