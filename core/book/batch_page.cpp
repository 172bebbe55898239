#include "core/book/batch_page.hpp"

#include "core/book/band_matching.hpp"
#include "core/book/batch_summary.hpp"
#include "core/book/page_review.hpp"
#include "core/book/thumbnails.hpp"
#include "core/export/class_images.hpp"
#include "core/export/finding_records.hpp"
#include "core/pipeline/area_sheet.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/translation.hpp"
#include "core/view/overview.hpp"

namespace npc {
namespace {

std::vector<Path> filesToKeep(const PageWork& work, const BatchRequest& request) {
    std::vector<Path> inputs = work.page.files();
    std::ranges::copy(request.book->pattern().files(), std::back_inserter(inputs));
    return inputs;
}

/// TIFF holds values of any type.
const char* endingOf(const std::string& kind, const BatchRequest& request) {
    return kind == "band" || (kind == "cleaned" && request.keepDepth) ? ".tif" : ".png";
}

/// The kinds of export that were asked for besides the segmentation.
void writeExports(Pipeline& pipeline, const PageWork& work, const BatchRequest& request,
                  const std::string& prefix, std::vector<Path>& files, std::vector<std::string>& warnings,
                  const Job& job) {
    const Book& book = *request.book;
    ExportRequest further{.output = {},
                          .view = carriedView(book.settings().view, book.pattern(), pipeline.page().source),
                          .asShown = request.asShown,
                          .keepDepth = request.keepDepth,
                          .addKey = request.addKey,
                          .inputs = filesToKeep(work, request),
                          .details = book.joined(work).project.details};
    for (const std::string& kind : request.kinds) {
        if (kind == "segmentation" ||
            (!work.isPainted() && exportKind(kind).needs == ExportKind::Needs::Labels)) {
            continue;
        }
        further.output = request.output / pathFromUtf8(prefix + kind + endingOf(kind, request));
        try {
            std::ranges::copy(exportKind(kind).write(pipeline, further, job), std::back_inserter(files));
        } catch (const FileError&) {
            throw;
        } catch (const Error& error) {
            // A blank page of a book has nothing to reveal, and has not failed for that.
            if (book.followsOnePage()) {
                throw;
            }
            std::filesystem::remove(further.output);
            warnings.push_back(formatted("no {} image: {}", kind, error.what()));
        }
    }
}

} // namespace

void removePageResults(const PageWork& work, const BatchRequest& request, const std::string& prefix) {
    for (const char* ending : {"segmentation.png", "thumbnail.png", "scores.json"}) {
        const Path file = request.output / pathFromUtf8(prefix + ending);
        refuseToOverwrite(file, filesToKeep(work, request));
        std::filesystem::remove(file);
    }
}

PageResults writePageResults(Pipeline& pipeline, const PageWork& work, const BatchRequest& request,
                             const std::string& prefix, const Job& job) {
    const Book& book = *request.book;
    std::vector<Path> files;
    const auto fileCalled = [&](const std::string& ending) {
        return files.emplace_back(request.output / pathFromUtf8(prefix + ending));
    };
    const bool hasLabels = pipeline.canScore();
    pipeline.rule();
    // In a book, a class that one page lacks is no cause for a warning. Its scores.json still says so.
    const std::size_t warningsBeforeScoring = pipeline.warnings().size();
    std::vector<std::string> ownWarnings;
    const PageSource& page = pipeline.page().source;
    const ClassList& classList = pipeline.page().labelling.classes;
    const cv::Rect whole({}, page.size());
    const int band = pipeline.chosenBand();
    const LabelMap classes = segmentAll(pipeline.segmentation(), page.size(), whole, job.part(0, 0.8));
    writeImage(
        fileCalled("segmentation.png"),
        documented(segmentationImage(page, classList, [&](cv::Rect area) { return classes.region(area); }),
                   pipeline, book.joined(work).project.details, true),
        job.part(0.8, 1));
    writeExports(pipeline, work, request, prefix, files, ownWarnings, job.silent());
    writeThumbnail(fileCalled("thumbnail.png"), overviewOf({{pipeline.band(band), {}}}, whole, thumbnailBox,
                                                           classList, OverlayMode::Tint, &classes, nullptr));
    const Path cleaned = request.output / pathFromUtf8(prefix + "cleaned" + endingOf("cleaned", request));
    const bool hasCleaned = std::ranges::count(files, cleaned) > 0;
    if (hasCleaned) {
        writeThumbnail(fileCalled("cleaned-thumbnail.png"), thumbnailOfFile(cleaned, job.silent()));
    }

    const Analysis* analysis = hasLabels ? &pipeline.scores().analysis : nullptr;
    const HeldOut* heldOut = hasLabels ? analysis->heldOut(band) : nullptr;
    if (hasLabels) {
        writeFileAtomically(fileCalled("scores.json"), pipeline.scores().json());
    }
    if (hasLabels && request.writeReport) {
        Project project = book.joined(work).project;
        project.labelling = pipeline.page().labelling;
        project.method = pipeline.method();
        project.view = carriedView(book.settings().view, book.pattern(), page);
        project.setPage(page, work.project.files);
        request.writeReport(fileCalled("report.pdf"), pipeline, project, job.silent());
    }
    const bool checked = pipeline.rule().fixed != nullptr;
    const Json doubt = !work.isPainted() && !checked ? Json(pipeline.doubt().share) : Json();
    const Inspection inspection = pipeline.inspection(Thoroughness::Quick).without(work.project.dismissed);
    if (!work.isPainted() && inspection.isInDoubt()) {
        ownWarnings.emplace_back(
            translated("the rule is in doubt here; look at the page, and paint a few strokes on it"));
    }
    std::vector<std::string> warnings = pipeline.warnings();
    warnings.resize(book.followsOnePage() ? warnings.size() : warningsBeforeScoring);
    warnings.insert(warnings.end(), ownWarnings.begin(), ownWarnings.end());
    Json written = Json::array();
    std::ranges::transform(files, std::back_inserter(written), [&](const Path& file) {
        return prefix.substr(0, prefix.find('/') + 1) + toUtf8(file.filename());
    });
    Json names = Json::object();
    Json shares = Json::object();
    for (const LabelClass& one : classList) {
        names[std::to_string(one.id)] = one.name;
        shares[std::to_string(one.id)] =
            static_cast<double>(classes.pixels(one.id)) / static_cast<double>(pixelCount(page.size()));
    }
    const Json entry{
        {"status", "done"},
        {"labelled", hasLabels},
        {"band", pipeline.method().allBands ? "all bands" : page.bands[band].name},
        {"npc", hasLabels ? orNull(analysis->scores[band]->npc) : Json()},
        {"held_out", heldOut != nullptr ? Json(heldOut->npc) : Json()},
        {"scored_band", hasLabels ? Json(page.bands[band].name) : Json()},
        {"classes", names},
        {"shares", shares},
        {"areas", AreaSheet(pipeline, [&](cv::Rect area) { return classes.region(area); }).record()},
        {"segmentation", prefix + "segmentation.png"},
        {"thumbnail", prefix + "thumbnail.png"},
        {"warnings", warnings},
        {"checked", checked},
        {"doubt", doubt},
        {"findings", findingRecords(inspection.findings)},
        {"painted", work.isPainted()},
        {"cleaned_thumbnail", hasCleaned ? Json(prefix + "cleaned-thumbnail.png") : Json()},
        {"files", written},
        {"left_out", leftOutRecords(picturesSkippedIn(work.page))}};
    return {entry, files};
}

} // namespace npc
