#include "core/pipeline/export_kinds.hpp"

#include "core/export/cleaned_page.hpp"
#include "core/export/page_images.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"

namespace npc {
namespace {

StreamedImage labelsOf(Pipeline& pipeline, const ExportRequest& /*request*/) {
    return labelsImage(pipeline.page().source, pipeline.page().labelling);
}

StreamedImage retouchesOf(Pipeline& pipeline, const ExportRequest& /*request*/) {
    const Page& page = pipeline.page();
    return labelsImage(page.source, {page.labelling.classes, page.labelling.retouches});
}

StreamedImage segmentationOf(Pipeline& pipeline, const ExportRequest& /*request*/) {
    const Page& page = pipeline.page();
    return cropped(segmentationImage(page.source, page.labelling.classes, pipeline.segmentation()),
                   pipeline.method().region);
}

StreamedImage overlayOf(Pipeline& pipeline, const ExportRequest& request) {
    const Page& page = pipeline.page();
    const ViewState& view = request.view;
    Layers layers;
    for (const std::string& name : view.falseColour
                                       ? std::vector(view.falseColour->begin(), view.falseColour->end())
                                       : std::vector{page.source.bands[pipeline.chosenBand()].name}) {
        layers.emplace_back(pipeline.band(page.source.indexOf(name)), view.levelsOf(name));
    }
    const bool overlaid = view.overlay.showsClasses() && pipeline.canSegment();
    const StreamedImage picture =
        cropped(pictureImage(page.source, layers, page.labelling.classes, view.overlay,
                             overlaid ? pipeline.segmentation() : Segmentation()),
                pipeline.method().region);
    return request.addKey
               ? request.addKey(picture, request.legend && overlaid ? page.labelling.classes : ClassList())
               : picture;
}

StreamedImage isolatedOf(Pipeline& pipeline, const ExportRequest& request) {
    const ClassId id = request.of != noClass ? request.of : pipeline.rule().classes.front();
    return cropped(isolatedImage(pipeline.page().source, pipeline.segmentation(), id),
                   pipeline.method().region);
}

StreamedImage cleanedOf(Pipeline& pipeline, const ExportRequest& request) {
    const Page& page = pipeline.page();
    const ClassList& classes = page.labelling.classes;
    const Segmentation segmentation = pipeline.segmentation();
    Cleaning cleaning =
        usualCleaning(classes, pipeline.rule().classes, segmentation, pipeline.region(), request.of);
    cleaning.parchment = request.fill != noClass ? request.fill : cleaning.parchment;
    if (request.tell) {
        request.tell(formatted("replacing {} with {}", classes.get(cleaning.removed).name,
                               classes.get(cleaning.parchment).name));
    }
    return cropped(cleanedImage(page.source, pipeline.bands(bandsToClean(page.source, pipeline.chosenBand())),
                                classes, segmentation, cleaning),
                   pipeline.method().region);
}

StreamedImage bandOf(Pipeline& pipeline, const ExportRequest& request) {
    const int index = pipeline.chosenBand();
    return cropped(bandImage(pipeline.page().source, index, pipeline.band(index), request.output),
                   pipeline.method().region);
}

std::vector<Path> filesToSpare(const Pipeline& pipeline, const ExportRequest& request) {
    std::vector<Path> files = pipeline.page().source.files();
    files.insert(files.end(), request.inputs.begin(), request.inputs.end());
    return files;
}

std::vector<Path> writeAllMasks(Pipeline& pipeline, const ExportRequest& request, const Job& job) {
    const Page& page = pipeline.page();
    if (page.labelling.labels.labelledPixels() == 0) {
        throw Error(formatted("{}: nothing is labelled, so there are no masks", page.source.title));
    }
    return writeMasks(request.output, page.source, page.labelling, filesToSpare(pipeline, request), job);
}

auto oneImage(StreamedImage (*make)(Pipeline&, const ExportRequest&)) {
    return [make](Pipeline& pipeline, const ExportRequest& request, const Job& job) {
        refuseToOverwrite(request.output, filesToSpare(pipeline, request));
        writeImage(request.output, make(pipeline, request), job);
        return std::vector{request.output};
    };
}

} // namespace

const std::vector<ExportKind>& exportKinds() {
    using Needs = ExportKind::Needs;
    static const std::vector<ExportKind> all{{"labels", Needs::Labels, oneImage(labelsOf)},
                                             {"masks", Needs::Labels, writeAllMasks},
                                             {"retouches", Needs::Labels, oneImage(retouchesOf)},
                                             {"segmentation", Needs::Classes, oneImage(segmentationOf)},
                                             {"overlay", Needs::Classes, oneImage(overlayOf)},
                                             {"isolated", Needs::Classes, oneImage(isolatedOf)},
                                             {"cleaned", Needs::Classes, oneImage(cleanedOf)},
                                             {"band", Needs::OneBand, oneImage(bandOf)}};
    return all;
}

const ExportKind& exportKind(std::string_view name) {
    return exportKinds().at(std::ranges::find(exportKinds(), name, &ExportKind::name) -
                            exportKinds().begin());
}

std::vector<std::string> exportKindNames() {
    std::vector<std::string> names;
    std::ranges::transform(exportKinds(), std::back_inserter(names), &ExportKind::name);
    return names;
}

} // namespace npc
