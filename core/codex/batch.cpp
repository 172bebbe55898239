#include "core/codex/batch.hpp"

#include "core/codex/batch_summary.hpp"
#include "core/codex/carry_over.hpp"
#include "core/codex/folder_pages.hpp"
#include "core/codex/stamps.hpp"
#include "core/export/class_images.hpp"
#include "core/project/records.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/error.hpp"
#include "core/support/sha256.hpp"
#include "core/support/translation.hpp"
#include "core/support/version.hpp"
#include "core/view/overview.hpp"

#include <fmt/core.h>

#include <fstream>

namespace npc {
namespace {

namespace fs = std::filesystem;

/// Changes with anything about the labelled page that could change a result.
std::string methodStamp(const BatchRequest& request) {
    schema::Records records = schema::recordsOf(request.project, "/", "");
    std::string text = programVersion() + records["classes"] + records["settings"] +
                       Json::parse(records["bands"])["bands"].dump() +
                       Json::parse(records["bands"])["derived"].dump();
    for (const std::string& kind : request.kinds) {
        Json view = Json::parse(records["view"]);
        view["centre"] = view["zoom"] = nullptr;
        text += kind + (kind == "overlay" || kind == "revealed" || kind == "cleaned" ? view.dump() : "");
    }
    for (const Path& file : request.like.files()) {
        text += fmt::format("|{} {}", stampOf(file).bytes, stampOf(file).modified);
    }
    for (const auto& [index, tile] : request.project.labelling.labels.tiles()) {
        text.append(std::to_string(index)).append(schema::bytesOf(*tile));
    }
    return sha256(text);
}

/// Each folder's own name. Where two share one, a part of their paths' hashes tells them apart, which
/// every shard works out alike.
std::vector<std::string> outputNames(const std::vector<Path>& folders) {
    std::vector<std::string> names;
    std::ranges::transform(folders, std::back_inserter(names),
                           [](const Path& folder) { return safeFileName(titleOfInputs({folder})); });
    const std::vector<std::string> plain = names;
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (std::ranges::count(plain, asciiLower(plain[i]), asciiLower) > 1 ||
            plain[i].starts_with("summary.") || plain[i] == "contact-sheet.html") {
            names[i] += "-" + sha256(toUtf8(folders[i].lexically_normal())).substr(0, 8);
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

Json treatPage(const FolderPage& found, Pipeline& labelled, const BatchRequest& request,
               const std::string& name, const Job& job) {
    const std::string prefix = name + "/" + (found.name.empty() ? "" : safeFileName(found.name) + "-");
    const auto fileCalled = [&](const std::string& ending) {
        return request.output / pathFromUtf8(prefix + ending);
    };
    PageWork opened = found.open(job.silent());
    std::vector<Path> inputs = opened.page.files();
    std::ranges::copy(request.like.files(), std::back_inserter(inputs));
    for (const char* ending : {"segmentation.png", "thumbnail.png", "scores.json"}) {
        refuseToOverwrite(fileCalled(ending), inputs);
        fs::remove(fileCalled(ending));
    }
    std::vector<std::string> warnings = opened.warnings;
    const bool hasLabels = opened.isPainted();
    Pipeline pipeline = carryOver(labelled, std::move(opened), job);
    const PageSource& page = pipeline.page().source;
    const ClassList& classList = pipeline.page().labelling.classes;
    const cv::Rect whole({}, page.size());
    const int band = pipeline.chosenBand();
    const LabelMap classes = segmentAll(pipeline.segmentation(), page.size(), whole, job.part(0, 0.8));
    writeImage(fileCalled("segmentation.png"),
               segmentationImage(page, classList, [&](cv::Rect area) { return classes.region(area); }),
               job.part(0.8, 1));
    ExportRequest further{.output = {},
                          .view = carriedView(request.project.view, request.like, page),
                          .addKey = request.addKey,
                          .inputs = inputs};
    for (const std::string& kind : request.kinds) {
        if (kind != "segmentation" && (hasLabels || exportKind(kind).needs != ExportKind::Needs::Labels)) {
            further.output = fileCalled(kind + (kind == "band" ? ".tif" : ".png"));
            exportKind(kind).write(pipeline, further, job.silent());
        }
    }
    const cv::Mat small = overviewOf({{pipeline.band(band), {}}}, whole, {360, 360}, classList,
                                     OverlayMode::Tint, &classes, nullptr);
    StreamedImage thumbnail{small.size(), CV_8UC3, [&](cv::Rect area) { return small(area); }};
    thumbnail.metadata[tag::exportKind] = "thumbnail";
    writeImage(fileCalled("thumbnail.png"), thumbnail);

    const Analysis* analysis = hasLabels ? &pipeline.scores().analysis : nullptr;
    const HeldOut* heldOut = hasLabels ? analysis->heldOut(band) : nullptr;
    if (hasLabels) {
        writeFileAtomically(fileCalled("scores.json"), pipeline.scores().json());
    }
    std::ranges::copy(pipeline.warnings(), std::back_inserter(warnings));
    Json names = Json::object();
    Json shares = Json::object();
    for (const LabelClass& one : classList) {
        names[std::to_string(one.id)] = one.name;
        shares[std::to_string(one.id)] =
            static_cast<double>(classes.pixels(one.id)) / static_cast<double>(pixelCount(page.size()));
    }
    return {{"status", "done"},
            {"labelled", hasLabels},
            {"band", request.project.method.allBands ? "all bands" : page.bands[band].name},
            {"npc", hasLabels ? orNull(analysis->scores[band]->npc) : Json()},
            {"held_out", heldOut != nullptr ? Json(heldOut->npc) : Json()},
            {"scored_band", hasLabels ? Json(page.bands[band].name) : Json()},
            {"classes", names},
            {"shares", shares},
            {"segmentation", prefix + "segmentation.png"},
            {"thumbnail", prefix + "thumbnail.png"},
            {"warnings", warnings}};
}

} // namespace

BatchOutcome runBatch(const BatchRequest& request, const std::function<void(const std::string&)>& tell,
                      const Job& job) {
    createFolder(request.output);
    const std::vector<std::string> names = outputNames(request.folders);
    const std::string like = methodStamp(request);
    std::optional<Pipeline> labelled;
    BatchOutcome outcome;
    for (std::size_t i = request.shard; i < names.size(); i += request.shardCount) {
        const std::string stamp = like + stampOfFiles(filesAround(request.folders[i]));
        const auto earlier = currentRecord(request.output, names[i], stamp);
        if (earlier &&
            std::ranges::all_of(*earlier, [](const Json& page) { return page["status"] == "done"; })) {
            outcome.skipped += static_cast<int>(earlier->size());
            tell(names[i] + ": finished earlier, skipped");
            continue;
        }
        if (!labelled) {
            // What is wrong with the labelled page ends the run, and is not blamed on each of the others.
            labelled
                .emplace(Page{request.like, {}, request.project.labelling}, request.project.method,
                         Pipeline::Observer::cancelledBy(job))
                .rule();
            labelled->chosenBand();
        }
        const Path folder = request.output / pathFromUtf8(names[i]);
        createFolder(folder);
        fs::remove(folder / "result.json");
        removeLeftovers(folder);
        const auto count = static_cast<double>(names.size());
        const Job part = job.part(static_cast<double>(i) / count, static_cast<double>(i + 1) / count);
        Json pages = Json::array();
        for (const FolderPage& found : pagesInFolder(request.folders[i], job.silent())) {
            const std::string title = found.name.empty() ? names[i] : names[i] + "/" + found.name;
            Json& page = pages.emplace_back(Json{{"page", title}, {"input", toUtf8(request.folders[i])}});
            try {
                page.update(treatPage(found, *labelled, request, names[i], part));
                ++outcome.done;
                tell(title + ": done");
                std::ranges::for_each(page["warnings"], [&](const Json& warning) {
                    tell("warning: " + title + ": " + warning.get<std::string>());
                });
            } catch (const Cancelled&) {
                throw;
            } catch (const std::exception& error) {
                page.update(Json{{"status", "failed"}, {"error", error.what()}});
                ++outcome.failed;
                tell(title + ": failed: " + error.what());
            }
        }
        writeFileAtomically(folder / "result.json",
                            jsonText({{"schema", jsonSchema}, {"stamp", stamp}, {"pages", pages}}));
    }
    if (request.shardCount == 1) {
        mergeBatch(request, [](const std::string&) {});
    }
    return outcome;
}

int mergeBatch(const BatchRequest& request, const std::function<void(const std::string&)>& tell) {
    const std::vector<std::string> names = outputNames(request.folders);
    const std::string like = methodStamp(request);
    Json pages = Json::array();
    for (std::size_t i = 0; i < names.size(); ++i) {
        const Json notRun{{"page", names[i]},
                          {"input", toUtf8(request.folders[i])},
                          {"status", "not run"},
                          {"error", translated("no current result; run its shard")}};
        const Json found =
            currentRecord(request.output, names[i], like + stampOfFiles(filesAround(request.folders[i])))
                .value_or(Json::array({notRun}));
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
    return without;
}

} // namespace npc
