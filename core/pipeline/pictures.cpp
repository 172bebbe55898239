#include "core/pipeline/pictures.hpp"

#include "core/analysis/warnings.hpp"
#include "core/bands/band_titles.hpp"
#include "core/learn/sites.hpp"
#include "core/raster/recent_tiles.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"
#include "core/view/colour_views.hpp"
#include "core/view/reading_views.hpp"

#include <opencv2/imgproc.hpp>

namespace npc {
namespace {

/// The labels, or on a page that has none, what the rule finds in a few places.
LabelMap examplesOn(Pipeline& pipeline) {
    LabelMap examples = pipeline.page().labelling.labels.within(pipeline.region());
    if (examples.classes().size() < 2) {
        const Segmentation segmentation = pipeline.segmentation();
        for (const cv::Rect& probe : probesOf(examples.grid().bounds())) {
            examples.setRegion(probe, segmentation(probe));
        }
    }
    return examples;
}

ClassId revealedOn(Pipeline& pipeline, const LabelMap& examples, ClassId wanted) {
    const std::vector<ClassId> present = examples.classes();
    const ClassId id = wanted != noClass
                           ? wanted
                           : pipeline.method().reveal.value_or(present.empty() ? noClass : present.front());
    if (present.size() < 2 || examples.pixels(id) == 0) {
        throw Error(translated("paint the writing to reveal and the parchment first"));
    }
    return id;
}

Layers layerOf(const BandPtr& band, const DisplayLevels& levels) {
    return levels.localContrast ? withLocalContrast(band, levels) : Layers{{band, levels}};
}

Picture falseColourOf(Pipeline& pipeline, const std::vector<int>& indices,
                      const std::function<DisplayLevels(int)>& levelsOf) {
    const Page& page = pipeline.page();
    Picture picture;
    for (Colour primary = 0xff0000; const int index : indices) {
        picture.layers.push_back(layerOf(pipeline.band(index), levelsOf(index)).front());
        picture.key.push_back({primary, titleOf(page.source.bands[index], page.labelling.classes)});
        primary >>= 8;
    }
    return picture;
}

Picture bandPictureOf(Pipeline& pipeline, const ViewState& view, int index) {
    const PageSource& page = pipeline.page().source;
    const auto levelsOf = [&](int band) { return view.levelsOf(page.bands[band].name); };
    if (!view.falseColour) {
        return {layerOf(pipeline.band(index), levelsOf(index))};
    }
    std::vector<int> indices;
    std::ranges::transform(*view.falseColour, std::back_inserter(indices),
                           [&](const std::string& name) { return page.indexOf(name); });
    return falseColourOf(pipeline, indices, levelsOf);
}

/// Works out several tiles at once, which then share the wide margin that cleaning needs.
std::function<cv::Mat(cv::Rect)> inBlocks(std::function<cv::Mat(cv::Rect)> pixelsOf, cv::Size page) {
    constexpr int side = 2 * tileSide;
    return [pixelsOf = std::move(pixelsOf), page,
            recent = std::make_shared<RecentTiles>(std::size_t{16} << 20)](cv::Rect area) {
        const cv::Rect block =
            cv::Rect(area.x / side * side, area.y / side * side, side, side) & cv::Rect({}, page);
        if ((area & block) != area) {
            return pixelsOf(area);
        }
        return recent->get(nullptr, std::int64_t{block.y} * page.width + block.x,
                           [&] { return pixelsOf(block).clone(); })(area - block.tl());
    };
}

Picture cleanedPictureOf(Pipeline& pipeline, ClassId removed, int index, const LabelMap* found) {
    const auto cleaning = std::make_shared<const PageCleaning>(cleaningOf(pipeline, index, {removed}));
    const Page& page = pipeline.page();
    const cv::Size size = page.source.size();
    const auto sketched =
        pipeline.rule().sketch(pipeline.bands(pipeline.ruleInputs()), pipeline.method().region);
    const auto idsOf = [sketched, retouches = page.labelling.retouches,
                        exact =
                            found != nullptr ? std::optional(*found) : std::nullopt](const LevelArea& part) {
        cv::Mat ids = labelsAt(exact ? *exact : retouches, part.area, part.level);
        if (!exact) {
            sketched(part).copyTo(ids, ids == noClass);
        }
        return ids;
    };
    const auto exactly = inBlocks([cleaning](cv::Rect area) { return cleaning->cleaned.bytes(area); }, size);
    const bool small = pixelCount(size) <= 6'000'000;
    const Layers cleaned =
        computedLayers(size, static_cast<int>(cleaning->source.size()), [=](const LevelArea& part) {
            if (part.level > (small ? 2 : 0)) {
                return cleaning->cleaned.sketch(part, idsOf);
            }
            const int side = 1 << part.level;
            cv::Mat pixels;
            cv::resize(exactly(cv::Rect(part.area.tl() * side, part.area.size() * side) & cv::Rect({}, size)),
                       pixels, part.area.size(), 0, 0, cv::INTER_AREA);
            return pixels;
        });
    const std::string name = page.labelling.classes.get(cleaning->classes.removed).name;
    return {inSrgb(cleaned, cleaning->colourProfile),
            {{{}, formatted("Digitally altered: {} removed", name)}},
            inSrgb(cleaning->source, cleaning->colourProfile)};
}

} // namespace

bool offersLook(const PageSource& page, Look look) {
    return !(look == Look::OwnColours      ? colourBandsOf(page, 0)
             : look == Look::NaturalColour ? visibleBandsOf(page)
             : look == Look::Infrared      ? infraredBandsOf(page)
                                           : std::vector{0})
                .empty();
}

Picture pictureOf(Pipeline& pipeline, const ViewState& view, int index, const LabelMap* found) {
    const Page& page = pipeline.page();
    if (view.chequered) {
        const auto& [first, second] = *view.chequered;
        return {chequerboardOf(pipeline.band(page.source.indexOf(first)),
                               pipeline.band(page.source.indexOf(second))),
                {{{}, formatted("Squares of {} and of {}. Hold X to blink.", first, second)}}};
    }
    if (!offersLook(page.source, view.look)) {
        throw Error(
            view.look == Look::OwnColours ? translated("the page has no colour image")
            : view.look == Look::Infrared
                ? translated("infrared false colour needs bands of green, red and infrared light, with their "
                             "wavelengths")
                : translated(
                      "natural colour needs bands of blue, green and red light, with their wavelengths"));
    }
    switch (view.look) {
    case Look::OwnColours: {
        const std::vector<int> colours = colourBandsOf(page.source, index);
        const std::string& profile = page.source.bands[colours[0]].plane->colourProfile;
        return {inSrgb(onOneScale(pipeline.bands(colours), page.source.bands[colours[0]]), profile)};
    }
    case Look::NaturalColour: {
        const std::vector<int> visible = visibleBandsOf(page.source);
        std::vector<double> wavelengths;
        std::ranges::transform(visible, std::back_inserter(wavelengths),
                               [&](int band) { return *page.source.bands[band].wavelengthNm; });
        return {naturalColour(pipeline.bands(visible), wavelengths),
                {{{}, translated("Approximate natural colour, not calibrated")}}};
    }
    case Look::Infrared:
        // From no light up, as on infrared film.
        return falseColourOf(pipeline, infraredBandsOf(page.source), [&](int band) {
            const ValueRange range = pipeline.band(band)->summary().usefulRange();
            return DisplayLevels{ValueRange{std::min(0.0, range.low), range.high}};
        });
    case Look::TwoColours: {
        const LabelMap examples = examplesOn(pipeline);
        return revealedAndCovering(pipeline.band(index), pipeline.bands(page.frontBands()), examples,
                                   page.labelling.classes, revealedOn(pipeline, examples, noClass));
    }
    case Look::Cleaned:
        return cleanedPictureOf(pipeline, view.removed, index, found);
    default:
        return bandPictureOf(pipeline, view, index);
    }
}

Layers revealedLayers(Pipeline& pipeline, const ViewState& view, int index, ClassId id) {
    const LabelMap examples = examplesOn(pipeline);
    DisplayLevels levels = view.levelsOf(pipeline.page().source.bands[index].name);
    levels.invert = isLighterThanRest(*pipeline.band(index), examples, revealedOn(pipeline, examples, id));
    return layerOf(pipeline.band(index), levels);
}

PageCleaning cleaningOf(Pipeline& pipeline, int index, Cleaning wanted) {
    const Page& page = pipeline.page();
    const Segmentation segmentation = pipeline.segmentation();
    Cleaning classes = usualCleaning(page.labelling.classes, pipeline.rule().classes, segmentation,
                                     pipeline.region(), wanted.removed);
    classes.parchment = wanted.parchment != noClass ? wanted.parchment : classes.parchment;
    // The back may tell the classes apart best, but it is the front that is cleaned.
    index = page.source.bands[index].origin() == Origin::Back ? 0 : index;
    std::vector<int> channels = colourBandsOf(page.source, index);
    channels = channels.empty() ? std::vector{index} : channels;
    // A mix or an evened band is no longer in the file's profile, and nor is one channel of three.
    const BandSource& first = page.source.bands[channels[0]];
    const bool asStored = !first.derivation && first.storedParts().size() == 1 &&
                          first.plane->hasColour() == (channels.size() == 3);
    const std::string profile = asStored ? first.plane->colourProfile : "";
    const Layers source = onOneScale(pipeline.bands(channels), first);
    return {classes, source, profile, {source, pipeline.unretouched(), page.labelling.retouches, classes}};
}

} // namespace npc
