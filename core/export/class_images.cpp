#include "core/export/class_images.hpp"

#include "core/formats/credits.hpp"
#include "core/labels/class_json.hpp"
#include "core/support/version.hpp"

namespace npc {
namespace {

StreamedImage indexImage(const PageSource& page, const std::string& kind, const ClassList& classes,
                         Segmentation ids) {
    StreamedImage image = exportOfPage(page, kind);
    image.pixels = std::move(ids);
    image.palette = {0xffffff};
    for (const LabelClass& one : classes) {
        image.palette.resize(one.id, 0xffffff);
        image.palette.push_back(one.colour);
    }
    image.metadata[tag::classes] = classesToText(classes);
    return image;
}

} // namespace

StreamedImage exportOfPage(const PageSource& page, const std::string& kind) {
    StreamedImage image{page.size(), CV_8UC1, {}};
    image.pixelsPerInch = page.pixelsPerInch();
    image.hasScale = page.hasScale();
    image.pixelAspect = page.pixelAspect();
    image.metadata = creditsOf(page);
    image.metadata[tag::software] = std::string("NPC Studio ") + programVersion();
    image.metadata[tag::exportKind] = kind;
    if (page.isSynthetic()) {
        image.metadata[tag::synthetic] = "made from a synthetic sample page";
    }
    return image;
}

void addCredits(ImageMetadata& metadata, const ObjectDetails& details) {
    for (const auto& [key, text] : {std::pair(tag::creator, details.creator),
                                    {tag::rights, details.rights},
                                    {tag::identifier, details.identifier}}) {
        if (!text.empty()) {
            metadata[key] = text;
        }
    }
}

StreamedImage labelsImage(const PageSource& page, const Labelling& labelling) {
    return indexImage(page, "labels", labelling.classes,
                      [labels = labelling.labels](cv::Rect area) { return labels.region(area); });
}

StreamedImage segmentationImage(const PageSource& page, const ClassList& classes, Segmentation segmentation) {
    return indexImage(page, "segmentation", classes, std::move(segmentation));
}

} // namespace npc
