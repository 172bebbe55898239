#include "core/web/web_layers.hpp"

#include "core/bands/band_titles.hpp"
#include "core/bands/derived_band.hpp"
#include "core/export/page_images.hpp"
#include "core/formats/xmp.hpp"
#include "core/pipeline/page_cleaning.hpp"
#include "core/pipeline/pictures.hpp"
#include "core/support/translation.hpp"
#include "core/view/colour_views.hpp"
#include "core/web/tile_pyramid.hpp"

#include <opencv2/core.hpp>

namespace npc {
namespace {

StreamedImage imageOfLayers(const Layers& layers, const Pipeline& pipeline, const char* kind) {
    StreamedImage image = exportOfPage(pipeline.page().source, kind);
    image.type = CV_8UC(static_cast<int>(layers.size()));
    image.pixels = [bytesOf = bytesOfLayers(layers)](cv::Rect area) { return bytesOf({area}); };
    return cropped(image, pipeline.method().region);
}

std::string cleaningSourceText(Pipeline& pipeline) {
    return offersLook(pipeline.page().source, Look::OwnColours)
               ? segmentationText(pipeline)
               : formatted("Made from {}.", titleOf(pipeline.page().source.bands[pipeline.chosenBand()],
                                                    pipeline.page().labelling.classes)) +
                     " " + segmentationText(pipeline);
}

WebPicture describedAs(StreamedImage image, const std::string& making, const std::string& caution) {
    image.metadata[tag::description] = making;
    return {std::move(image), caution};
}

WebPicture colourPictureOf(Pipeline& pipeline) {
    const PageSource& page = pipeline.page().source;
    const bool isOwn = offersLook(page, Look::OwnColours);
    ViewState view;
    view.look = isOwn ? Look::OwnColours : Look::NaturalColour;
    const Picture picture = pictureOf(pipeline, view, 0);
    return describedAs(imageOfLayers(picture.layers, pipeline, "overlay"),
                       isOwn
                           ? translated("The colour photograph.")
                           : formatted("Mixed from the bands of visible light. {}.", picture.key.at(0).text),
                       isOwn || hasTrueColour(page) ? "" : translated("Approximate colour"));
}

WebPicture bandPictureFor(Pipeline& pipeline, int index) {
    const BandSource& source = pipeline.page().source.bands[index];
    const std::string recipe = recipeText(source);
    const std::string making = source.derivation ? formatted("Computed from the bands: {}.", recipe)
                               : recipe.empty()  ? translated("One band of the capture.")
                                                 : formatted("One band of the capture: {}.", recipe);
    return describedAs(imageOfLayers({{pipeline.band(index), {}}}, pipeline, "band"),
                       making + " " + translated("Its contrast is stretched for the screen."),
                       source.derivation ? translated("Computed image") : "");
}

WebPicture classPictureOf(Pipeline& pipeline) {
    const Page& page = pipeline.page();
    StreamedImage image = exportOfPage(page.source, "overlay");
    cv::Mat3b colours(1, classIdCount, cv::Vec3b(255, 255, 255));
    for (const LabelClass& one : page.labelling.classes) {
        colours(one.id) =
            cv::Vec3i(static_cast<int>(one.colour >> 16 & 0xff), static_cast<int>(one.colour >> 8 & 0xff),
                      static_cast<int>(one.colour & 0xff));
    }
    image.type = CV_8UC3;
    image.pixels = [colours, idsIn = pipeline.segmentation()](cv::Rect area) {
        const cv::Mat1b ids = idsIn(area);
        cv::Mat3b pixels(area.size());
        for (int y = 0; y < ids.rows; ++y) {
            std::transform(ids[y], ids[y] + ids.cols, pixels[y], [&](ClassId id) { return colours(0, id); });
        }
        return pixels;
    };
    return describedAs(cropped(image, pipeline.method().region), segmentationText(pipeline),
                       translated("Computed image"));
}

} // namespace

bool WebLayer::isAmong(const std::set<std::string>& choice) const {
    return choice.empty() ? isUsual
                          : choice.contains(name) || (kind == Kind::Band && choice.contains(bandKey)) ||
                                choice.contains(kindName());
}

double WebLayer::likelyBytes(cv::Size size) const {
    const TilePyramid pyramid{size};
    const double bytesOfPixel = isInColour && kind != Kind::Removed ? 0.25 : 0.2;
    // Coarser levels add a third, and the finest whole picture is there under two names.
    return bytesOfPixel *
           (4.0 * static_cast<double>(pixelCount(size)) +
            7.0 * static_cast<double>(pixelCount(pyramid.sizeAt(pyramid.firstWholeLevel())))) /
           3;
}

std::vector<WebLayer> webLayersOf(const Page& page, const Method& method, const ViewState& view,
                                  bool hasClasses) {
    using enum WebLayer::Kind;
    const ClassList& classes = page.labelling.classes;
    const bool isPhotograph = offersLook(page.source, Look::OwnColours);
    std::vector<WebLayer> layers;
    if (isPhotograph || offersLook(page.source, Look::NaturalColour)) {
        layers.push_back({ColourView, "colour", translated("Colour"), true});
    }
    for (int index = 0; const BandSource& band : page.source.bands) {
        const bool ownsWavelength =
            band.wavelengthNm &&
            std::ranges::count(page.source.bands, band.wavelengthNm, &BandSource::wavelengthNm) == 1;
        const std::string key = band.derivation  ? band.name
                                : ownsWavelength ? fmt::format("{}nm", *band.wavelengthNm)
                                                 : std::to_string(index + 1);
        layers.push_back({Band, band.name, titleOf(band, classes), false, true, index++, key});
    }
    if (hasClasses) {
        std::vector<ClassId> ids;
        std::ranges::transform(classes, std::back_inserter(ids), &LabelClass::id);
        const bool cleans = ids.size() > 2 && chosenForRemoval(view, classes, ids) != noClass;
        layers.insert(layers.end(),
                      {{Revealed, "revealed", translated("Revealed"), false, method.reveal.has_value()},
                       {Cleaned, "cleaned", translated("Cleaned"), isPhotograph, cleans},
                       {Removed, "removed", translated("What was removed"), isPhotograph, cleans},
                       {Classes, "segmentation", translated("Segmentation"), true}});
    }
    return layers;
}

WebPicture webPictureOf(const WebLayer& layer, Pipeline& pipeline, const ViewState& view) {
    using enum WebLayer::Kind;
    if (layer.kind == ColourView || layer.kind == Band || layer.kind == Classes) {
        return layer.kind == ColourView ? colourPictureOf(pipeline)
               : layer.kind == Band     ? bandPictureFor(pipeline, layer.band)
                                        : classPictureOf(pipeline);
    }
    StreamedImage image = exportedPicture(layer.kindName(), pipeline, {.output = {}, .view = view});
    if (layer.kind != Revealed) {
        image.metadata[tag::description] += " " + cleaningSourceText(pipeline);
    }
    if (!image.colourProfile.empty() && CV_MAT_CN(image.type) == 3) {
        // The tiles carry no profile, so they must be in sRGB as the colour layer is.
        const Layers stored = computedLayers(
            image.size, 3, [pixels = image.pixels](const LevelArea& part) { return pixels(part.area); });
        image.pixels = [bytesOf = bytesOfLayers(inSrgb(stored, image.colourProfile))](cv::Rect area) {
            return bytesOf({area});
        };
    }
    return {image, layer.kind == Cleaned ? translated("Digitally altered") : translated("Computed image")};
}

std::string likelySizeText(double bytes) {
    return bytes >= 1e9 ? formatted("about {:.1f} GB", bytes / 1e9)
                        : formatted("about {:.0f} MB", std::max(1.0, bytes / 1e6));
}

} // namespace npc
