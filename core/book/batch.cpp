#include "core/book/batch.hpp"

#include "core/book/batch_items.hpp"
#include "core/book/batch_page.hpp"
#include "core/book/batch_summary.hpp"
#include "core/book/book_report.hpp"
#include "core/project/project_lock.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/error.hpp"
#include "core/support/sha256.hpp"
#include "core/support/translation.hpp"

namespace npc {
namespace {

/// Takes a folder of results for this run alone, and then deletes what a killed run left there. Other runs
/// wait, so none deletes another's temporary files.
std::shared_ptr<ProjectLock> lockFolder(const Path& folder, const char* lastFile, const Job& job) {
    createFolder(folder);
    std::shared_ptr<ProjectLock> lock = ProjectLock::waitFor(folder / lastFile, job);
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
        if (toUtf8(entry.path().filename()).starts_with(".npc-") && entry.path().extension() == ".part") {
            std::filesystem::remove(entry.path(), ignored);
        }
    }
    return lock;
}

bool hasWarnings(const Json& page) {
    return !page.value("warnings", Json::array()).empty();
}

bool isDone(const Json& page) {
    return page.at("status") == "done";
}

/// Treats the pages of one item, and adds them and their files to `record`.
void treatItem(const BatchItem& item, const BatchItems& items, const BatchRequest& request,
               BatchRecord& record, const BatchTeller& tell, const Job& job) {
    for (const FolderPage& found : items.pagesOf(item, job.silent())) {
        const std::string title = found.name.empty() ? item.name : item.name + "/" + found.name;
        const std::string prefix =
            item.name + "/" + (found.name.empty() ? "" : safeFileName(found.name) + "-");
        Json& page = record.pages.emplace_back(Json{{"page", title}, {"input", toUtf8(item.input)}});
        try {
            const PageWork work = found.open(job.silent());
            removePageResults(work, request, prefix);
            Pipeline pipeline = request.book->pipelineOf(work, item.page, job);
            const PageResults results = writePageResults(pipeline, work, request, prefix, job);
            for (const Path& file : results.files) {
                record.files[toUtf8(file.filename())] = sampledSumOf(file);
            }
            page.update(results.entry);
            tell(title + ": done");
            for (const Json& warning : page["warnings"]) {
                tell("warning: " + title + ": " + warning.get<std::string>());
            }
        } catch (const Cancelled&) {
            throw;
        } catch (const std::exception& error) {
            page.update(Json{{"status", "failed"}, {"error", messageOf(error)}});
            tell(title + ": failed: " + messageOf(error));
        }
    }
}

/// Writes the summaries, and returns their entries.
Json writeSummaries(const BatchRequest& request, const BatchItems& items, const Job& job) {
    const auto lock = lockFolder(request.output, "summary.json", job);
    Json pages = Json::array();
    for (const BatchItem& item : items.all()) {
        const Path folder = request.output / pathFromUtf8(item.name);
        if (const auto record = BatchRecord::read(folder);
            record && record->isCurrent(folder, items.stampOf(item))) {
            pages.insert(pages.end(), record->pages.begin(), record->pages.end());
        } else if (item.chosen) {
            pages.push_back({{"page", item.name},
                             {"input", toUtf8(item.input)},
                             {"status", "not run"},
                             {"error", translated("no current result; run its shard")}});
        }
    }
    writeBatchSummary(request.output, pages, items.leftOut(), request.book->settings().labelling.classes,
                      request.book->pattern().title);
    writeBookReport(request.output, pages, items.leftOut(), *request.book, job.silent());
    return pages;
}

} // namespace

void BatchRequest::useBook(Book taught) {
    if (!taught.rule()) {
        throw Error(translated("there is no rule yet: paint at least two classes on a page of the book"));
    }
    book = std::move(taught);
}

BatchOutcome runBatch(const BatchRequest& request, const BatchTeller& tell, const Job& job) {
    const BatchItems items(request);
    std::ranges::for_each(describeLeftOut(items.leftOut()), tell);
    createFolder(request.output);
    BatchOutcome outcome{.leftOut = static_cast<int>(items.leftOut().size())};
    const auto count = static_cast<double>(items.all().size());
    for (std::size_t i = request.shard; i < items.all().size(); i += request.shardCount) {
        const BatchItem& item = items.all()[i];
        if (!item.chosen) {
            continue;
        }
        const Path folder = request.output / pathFromUtf8(item.name);
        const auto lock = lockFolder(folder, "result.json", job);
        const BatchStamp stamp = items.stampOf(item);
        BatchRecord record = BatchRecord::read(folder).value_or(BatchRecord());
        if (record.isCurrent(folder, stamp) && std::ranges::all_of(record.pages, isDone)) {
            outcome.skipped += static_cast<int>(record.pages.size());
            tell(item.name + ": finished earlier, skipped");
        } else {
            // What is wrong with the painted pages ends the run, and is not blamed on each of the others.
            request.book->rule()->learnNow(job.silent());
            record = record.restart(folder, stamp, request.book->pattern().files());
            std::filesystem::remove(folder / "result.json");
            treatItem(item, items, request, record, tell,
                      job.part(static_cast<double>(i) / count, static_cast<double>(i + 1) / count));
            record.write(folder);
            const auto done = static_cast<int>(std::ranges::count_if(record.pages, isDone));
            outcome.done += done;
            outcome.failed += static_cast<int>(record.pages.size()) - done;
        }
        outcome.warned += static_cast<int>(std::ranges::count_if(record.pages, hasWarnings));
    }
    for (const Json& page : request.shardCount == 1 ? writeSummaries(request, items, job) : Json::array()) {
        if (page.at("status") == "not run") {
            ++outcome.failed;
            tell(formatted("{}: its files or its results were changed during the run, so it has no current "
                           "result. Run again",
                           page.at("page").get<std::string>()));
        }
    }
    return outcome;
}

int mergeBatch(const BatchRequest& request, const BatchTeller& tell, const Job& job) {
    int without = 0;
    for (const Json& page : writeSummaries(request, BatchItems(request), job)) {
        if (!isDone(page)) {
            ++without;
            tell(page.at("page").get<std::string>() + ": " + page.at("error").get<std::string>());
        }
    }
    return without;
}

} // namespace npc
