#include "core/pipeline/export_kinds.hpp"

#include "core/bands/band_titles.hpp"
#include "core/export/page_images.hpp"
#include "core/formats/xmp.hpp"
#include "core/pipeline/page_cleaning.hpp"
#include "core/pipeline/pictures.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"
#include "core/view/colour_views.hpp"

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

/// A picture of the whole page, cropped and turned as the request says.
StreamedImage placed(const StreamedImage& whole, const Pipeline& pipeline, const ExportRequest& request) {
    const std::optional<cv::Rect> area =
        request.part ? *request.part & pipeline.region() : pipeline.method().region;
    if (area && area->empty()) {
        throw Error(translated("the part to export lies outside the page or its region of interest"));
    }
    const StreamedImage image = cropped(whole, area);
    return request.asShown ? turned(image, request.view.quarterTurns, request.view.mirrored) : image;
}

StreamedImage keyed(const StreamedImage& image, const ExportRequest& request,
                    const std::vector<KeyLine>& legend, bool usuallyScaled) {
    return request.addKey ? request.addKey(image, request.legend ? legend : std::vector<KeyLine>(),
                                           request.scaleBar.value_or(usuallyScaled))
                          : image;
}

StreamedImage framed(const StreamedImage& whole, const Pipeline& pipeline, const ExportRequest& request) {
    return keyed(placed(whole, pipeline, request), request, {}, false);
}

/// What the window draws over the band that it shows beside the first: that band's own classes.
Segmentation segmentationBeside(Pipeline& pipeline, int index) {
    if (pipeline.method().allBands || pipeline.ruleSource()) {
        return pipeline.segmentation();
    }
    Method method = pipeline.method();
    method.band = pipeline.page().source.bands[index].name;
    return Pipeline(pipeline.page(), method, {}).segmentation();
}

StreamedImage overlayOf(Pipeline& pipeline, const ExportRequest& request) {
    const Page& page = pipeline.page();
    const ViewState& view = request.view;
    // A colour view needs no scores, and nor does a comparison.
    const bool oneBand = view.showsComparison()
                             ? !pipeline.method().band.empty()
                             : view.showsResult() || (view.look == Look::Band && !view.falseColour);
    Picture picture = pictureOf(pipeline, view, oneBand || pipeline.canSegment() ? pipeline.chosenBand() : 0);
    const bool overlaid = view.overlay.showsClasses() && pipeline.canSegment();
    const Segmentation classes = overlaid ? pipeline.segmentation() : Segmentation();
    const auto drawn = [&](const Layers& layers, const Segmentation& over) {
        return placed(pictureImage(page.source, layers, page.labelling.classes, view.overlay, over), pipeline,
                      request);
    };
    StreamedImage image = drawn(picture.layers, classes);
    if (view.look == Look::Later) {
        image = swiped(drawn(picture.before, {}), image, request.swipe);
    }
    if (!picture.beside.empty()) {
        image = sideBySide(image, drawn(picture.beside, classes));
    } else if (request.bothBands && !view.compared.empty()) {
        const int index = page.source.indexOf(view.compared);
        const Layers band{{pipeline.band(index), view.levelsOf(view.compared)}};
        image =
            sideBySide(image, drawn(band, overlaid ? segmentationBeside(pipeline, index) : Segmentation()));
        picture.key.push_back({{}, formatted("On the right: {}", view.compared)});
    }
    if (view.showsCleaning() || view.look == Look::NaturalColour) {
        image.metadata[tag::description] =
            view.showsCleaning()         ? "Digitally altered image: a class was painted over."
            : hasTrueColour(page.source) ? "True colour from reflectance: CIE 1931, D65, sRGB."
                                         : "Approximate natural colour, not calibrated.";
    }
    for (const LabelClass& one : overlaid ? page.labelling.classes : ClassList()) {
        picture.key.push_back({one.colour, one.name});
    }
    return keyed(image, request, picture.key, true);
}

StreamedImage isolatedOf(Pipeline& pipeline, const ExportRequest& request) {
    const ClassId id = request.of != noClass
                           ? request.of
                           : pipeline.method().reveal.value_or(pipeline.rule().classes.front());
    return framed(isolatedImage(pipeline.page().source, pipeline.segmentation(), id), pipeline, request);
}

std::string quotedName(const Pipeline& pipeline, ClassId id) {
    return '"' + pipeline.page().labelling.classes.get(id).name + '"';
}

PageCleaning cleaningFor(Pipeline& pipeline, const ExportRequest& request) {
    const ClassList& classes = pipeline.page().labelling.classes;
    PageCleaning cleaning =
        cleaningOf(pipeline, pipeline.chosenBand(), request.of != noClass ? request.of : request.view.removed,
                   request.fill);
    if (request.tell) {
        request.tell(formatted("replacing {} with {}", classes.get(cleaning.cleaned.cleaning().removed).name,
                               classes.get(cleaning.cleaned.cleaning().parchment).name));
    }
    if (request.tell && !pipeline.method().allBands) {
        request.tell(translated("advice: by one band, the soft edge of ink passes for bleed-through; "
                                "--all-bands cleans far better"));
    }
    return cleaning;
}

StreamedImage cleanedOf(Pipeline& pipeline, const ExportRequest& request) {
    const PageCleaning cleaning = cleaningFor(pipeline, request);
    const CleanedPage& cleaned = cleaning.cleaned;
    const SampleFormat& format = cleaned.source().front().first->format();
    StreamedImage image = exportOfPage(pipeline.page().source, "cleaned");
    const int depth = request.keepDepth ? format.depth() : CV_8U;
    image.type = CV_MAKETYPE(depth, static_cast<int>(cleaned.source().size()));
    image.noData = request.keepDepth ? format.noData : std::nullopt;
    image.pixels = [cleaned, deep = request.keepDepth && format != SampleFormat{}](cv::Rect area) {
        return deep ? cleaned.stored(area) : cleaned.bytes(area);
    };
    image.colourProfile = cleaning.colourProfile;
    image.metadata[tag::description] = fmt::format(
        "Digitally altered image: NPC Studio replaced the class {} with the surrounding {}. It "
        "does not show the object as it is.",
        quotedName(pipeline, cleaned.cleaning().removed), quotedName(pipeline, cleaned.cleaning().parchment));
    return framed(image, pipeline, request);
}

StreamedImage removedOf(Pipeline& pipeline, const ExportRequest& request) {
    const CleanedPage cleaned = cleaningFor(pipeline, request).cleaned;
    StreamedImage image = exportOfPage(pipeline.page().source, "removed");
    image.type = CV_8UC(static_cast<int>(cleaned.source().size()));
    image.pixels = [cleaned, before = bytesOfLayers(cleaned.source())](cv::Rect area) {
        return removedFrom(before({area}), cleaned.bytes(area));
    };
    image.metadata[tag::description] =
        fmt::format("Computed image: what NPC Studio took away in removing the class {}. White is unchanged.",
                    quotedName(pipeline, cleaned.cleaning().removed));
    return framed(image, pipeline, request);
}

StreamedImage revealedOf(Pipeline& pipeline, const ExportRequest& request) {
    StreamedImage image = exportOfPage(pipeline.page().source, "revealed");
    image.metadata[tag::description] = fmt::format(
        "Computed image: {}, with the writing made dark on light.",
        titleOf(pipeline.page().source.bands[pipeline.chosenBand()], pipeline.page().labelling.classes));
    image.pixels =
        [bytesOf = bytesOfLayers(revealedLayers(pipeline, request.view, pipeline.chosenBand(), request.of))](
            cv::Rect area) { return bytesOf({area}); };
    return framed(image, pipeline, request);
}

StreamedImage bandOf(Pipeline& pipeline, const ExportRequest& request) {
    const int index = pipeline.chosenBand();
    ExportRequest values = request;
    values.addKey = {};
    StreamedImage image = bandImage(pipeline.page().source, index, pipeline.band(index), request.output);
    const BandSource& source = pipeline.page().source.bands[index];
    image.colourProfile = source.isComputed() || source.plane->hasColour() || !source.format().isTabular()
                              ? ""
                              : source.plane->colourProfile;
    return framed(image, pipeline, values);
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
    return writeMasks(request.output, page.source, page.labelling, request.details,
                      filesToSpare(pipeline, request), job);
}

auto oneImage(StreamedImage (*make)(Pipeline&, const ExportRequest&)) {
    return [make](Pipeline& pipeline, const ExportRequest& request, const Job& job) {
        refuseToOverwrite(request.output, filesToSpare(pipeline, request));
        StreamedImage image = make(pipeline, request);
        const bool usesClasses =
            make == overlayOf
                ? (request.view.overlay.showsClasses() || request.view.showsCleaning()) &&
                      pipeline.canSegment()
                : make == segmentationOf || make == isolatedOf || make == cleanedOf || make == removedOf;
        writeImage(request.output, documented(std::move(image), pipeline, request.details, usesClasses), job);
        return std::vector{request.output};
    };
}

} // namespace

std::string segmentationText(Pipeline& pipeline) {
    const Page& page = pipeline.page();
    const std::string text =
        pipeline.method().allBands
            ? translated("The classes were found by shape and tone, from painted examples.")
            : formatted("The classes were found by the values of {}, from painted examples.",
                        titleOf(page.source.bands[pipeline.chosenBand()], page.labelling.classes));
    const std::int64_t retouched = page.labelling.retouches.labelledPixels();
    return retouched == 0
               ? text
               : text + " " + formatted("Pixels that were retouched by hand: {}.", withThousands(retouched));
}

StreamedImage documented(StreamedImage image, Pipeline& pipeline, const ObjectDetails& details,
                         bool usesClasses) {
    addCredits(image.metadata, details);
    if (usesClasses) {
        image.metadata[tag::method] = segmentationText(pipeline);
    }
    return image;
}

StreamedImage exportedPicture(std::string_view kind, Pipeline& pipeline, const ExportRequest& request) {
    return (kind == "cleaned"    ? cleanedOf
            : kind == "removed"  ? removedOf
            : kind == "revealed" ? revealedOf
                                 : overlayOf)(pipeline, request);
}

const std::vector<ExportKind>& exportKinds() {
    using Needs = ExportKind::Needs;
    static const std::vector<ExportKind> all{{"labels", Needs::Labels, oneImage(labelsOf)},
                                             {"masks", Needs::Labels, writeAllMasks},
                                             {"retouches", Needs::Labels, oneImage(retouchesOf)},
                                             {"segmentation", Needs::Classes, oneImage(segmentationOf)},
                                             {"overlay", Needs::Classes, oneImage(overlayOf)},
                                             {"isolated", Needs::Classes, oneImage(isolatedOf)},
                                             {"cleaned", Needs::Classes, oneImage(cleanedOf)},
                                             {"removed", Needs::Classes, oneImage(removedOf)},
                                             {"revealed", Needs::Classes, oneImage(revealedOf)},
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
