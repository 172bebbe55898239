#include "core/book/batch_page.hpp"

#include "core/book/carry_over.hpp"
#include "core/book/page_review.hpp"
#include "core/export/class_images.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/translation.hpp"
#include "core/view/overview.hpp"

namespace npc {
namespace {

std::vector<Path> filesToKeep(const PageWork& work, const BatchRequest& request) {
    std::vector<Path> inputs = work.page.files();
    std::ranges::copy(request.like.files(), std::back_inserter(inputs));
    return inputs;
}

} // namespace

void removePageResults(const PageWork& work, const BatchRequest& request, const std::string& prefix) {
    for (const char* ending : {"segmentation.png", "thumbnail.png", "scores.json"}) {
        const Path file = request.output / pathFromUtf8(prefix + ending);
        refuseToOverwrite(file, filesToKeep(work, request));
        std::filesystem::remove(file);
    }
}

Json writePageResults(Pipeline& pipeline, const PageWork& work, const BatchRequest& request,
                      const std::string& prefix, const Job& job) {
    const auto fileCalled = [&](const std::string& ending) {
        return request.output / pathFromUtf8(prefix + ending);
    };
    const bool hasLabels = pipeline.canScore();
    // In a book, a class that one page lacks is no cause for a warning. Its scores.json still says so.
    pipeline.rule();
    std::vector<std::string> warnings = request.book ? pipeline.warnings() : work.warnings;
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
                          .asShown = request.asShown,
                          .addKey = request.addKey,
                          .inputs = filesToKeep(work, request)};
    for (const std::string& kind : request.kinds) {
        if (kind != "segmentation" &&
            (work.isPainted() || exportKind(kind).needs != ExportKind::Needs::Labels)) {
            further.output = fileCalled(kind + (kind == "band" ? ".tif" : ".png"));
            try {
                exportKind(kind).write(pipeline, further, job.silent());
            } catch (const FileError&) {
                throw;
            } catch (const Error& error) {
                // A blank page of a book has nothing to reveal, and has not failed for that.
                if (!request.book) {
                    throw;
                }
                std::filesystem::remove(further.output);
                warnings.push_back(formatted("no {} image: {}", kind, error.what()));
            }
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
    if (hasLabels && request.writeReport) {
        Project project = request.book ? request.book->joined(work).project : work.project;
        project.labelling = pipeline.page().labelling;
        project.method = pipeline.method();
        project.view = further.view;
        project.setPage(page, work.project.files);
        request.writeReport(fileCalled("report.pdf"), pipeline, project, job.silent());
    }
    const bool checked = pipeline.rule().fixed != nullptr;
    const Json doubt = request.book && !work.isPainted() && !checked ? Json(pipeline.doubt()) : Json();
    if (doubt.is_number() && doubt.get<double>() > PageReview::muchDoubt) {
        warnings.emplace_back(
            translated("the rule is in doubt here; look at the page, and paint a few strokes on it"));
    }
    if (!request.book) {
        std::ranges::copy(pipeline.warnings(), std::back_inserter(warnings));
    }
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
            {"warnings", warnings},
            {"checked", checked},
            {"doubt", doubt}};
}

} // namespace npc
