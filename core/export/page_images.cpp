#include "core/export/page_images.hpp"

#include "core/bands/derived_band.hpp"
#include "core/export/json_text.hpp"
#include "core/formats/xmp.hpp"
#include "core/labels/class_json.hpp"
#include "core/support/atomic_file.hpp"

#include <fmt/core.h>
#include <opencv2/imgproc.hpp>

namespace npc {

StreamedImage pictureImage(const PageSource& page, const Layers& layers, const ClassList& classes,
                           const OverlayStyle& style, const Segmentation& segmentation) {
    std::vector<Stretch> stretches;
    std::ranges::transform(layers, std::back_inserter(stretches),
                           [](const auto& layer) { return Stretch(*layer.first, layer.second); });
    Compositor compositor(classes, style);
    compositor.setLookupTable(identityTable());
    StreamedImage image = exportOfPage(page, "overlay");
    image.type = CV_8UC3;
    image.pixels = [=](cv::Rect area) {
        Planes planes;
        planes.page = {{}, area.size()};
        for (std::size_t i = 0; i < layers.size(); ++i) {
            (i == 0 ? planes.greys : planes.greenAndBlue[i - 1]) =
                stretches[i].apply(layers[i].first->region(area));
        }
        if (segmentation) {
            segmentation(area).convertTo(planes.bins, CV_32S);
        }
        return compositor.rgbOf(planes);
    };
    return image;
}

StreamedImage isolatedImage(const PageSource& page, const Segmentation& segmentation, ClassId id) {
    StreamedImage image = exportOfPage(page, "isolated");
    image.pixels = [=](cv::Rect area) { return cv::Mat(segmentation(area) != id); };
    return image;
}

StreamedImage bandImage(const PageSource& page, int index, const BandPtr& band, const Path& file) {
    StreamedImage image = exportOfPage(page, "band");
    image.type = band->format().depth();
    image.noData = band->format().noData;
    image.pixels = [band](cv::Rect area) { return band->region(area); };
    Json description{{"band", page.bands[index].name}, {"recipe", recipeText(page.bands[index])}};
    if (extensionOf(file) == ".png" && image.type > CV_16U) {
        const ValueRange range = band->summary().usefulRange();
        description["stretched_from"] = {range.low, range.high};
        image.type = CV_16U;
        image.pixels = [band, range](cv::Rect area) {
            const double scale = range.width() > 0 ? 65535 / range.width() : 0;
            cv::Mat stretched;
            floatsOf(*band, {area}).convertTo(stretched, CV_16U, scale, -range.low * scale);
            return stretched;
        };
    }
    image.metadata[tag::description] = description.dump(-1, ' ', false, Json::error_handler_t::replace);
    return image;
}

std::vector<Path> maskFiles(const Path& output, const Labelling& labelling) {
    const bool named = isImageName(output);
    std::vector<Path> files;
    for (const ClassId id : labelling.labels.classes()) {
        const std::string name =
            fmt::format("{}-{}-{}{}", named ? toUtf8(output.stem()) : "mask", id,
                        safeFileName(labelling.classes.get(id).name), named ? extensionOf(output) : ".png");
        files.push_back((named ? output.parent_path() : output) / pathFromUtf8(name));
    }
    return files;
}

std::vector<Path> writeMasks(const Path& output, const PageSource& page, const Labelling& labelling,
                             const ObjectDetails& details, std::span<const Path> inputs, const Job& job) {
    const std::vector<ClassId> ids = labelling.labels.classes();
    std::vector<Path> files = maskFiles(output, labelling);
    std::ranges::for_each(files, [&](const Path& file) { refuseToOverwrite(file, inputs); });
    if (!isImageName(output)) {
        createFolder(output);
    }
    // All are written before any appears, so that a failure leaves no mixture of old and new.
    std::vector<std::unique_ptr<AtomicFile>> written;
    for (const ClassId id : ids) {
        ClassList one;
        one.set(labelling.classes.get(id));
        StreamedImage image = exportOfPage(page, "mask");
        image.metadata[tag::classes] = classesToText(one);
        addCredits(image.metadata, details);
        image.pixels = [&](cv::Rect area) { return cv::Mat(labelling.labels.region(area) == id); };
        const auto done = static_cast<double>(written.size());
        const auto count = static_cast<double>(ids.size());
        written.push_back(
            writeImageAside(files[written.size()], image, job.part(done / count, (done + 1) / count)));
    }
    std::ranges::for_each(written, &AtomicFile::commit);
    return files;
}

} // namespace npc
