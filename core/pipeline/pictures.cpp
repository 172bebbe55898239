#include "core/pipeline/pictures.hpp"

#include "core/analysis/warnings.hpp"
#include "core/bands/band_titles.hpp"
#include "core/learn/sites.hpp"
#include "core/pipeline/comparison_pictures.hpp"
#include "core/pipeline/page_cleaning.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"
#include "core/view/colour_views.hpp"
#include "core/view/reading_views.hpp"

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

Picture cleanedPictureOf(Pipeline& pipeline, const ViewState& view, int index, const LabelMap* found) {
    const PageCleaning cleaning = cleaningOf(pipeline, index, view.removed);
    const CleanedPage& cleaned = cleaning.cleaned;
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
    // Zoomed out further, a pen is thinner than a pixel, and the exact picture would take long.
    constexpr std::int64_t smallPage = 6'000'000;
    const bool isSmall = pixelCount(size) <= smallPage;
    const auto after = [=](const LevelArea& part) {
        return isSmall || part.level <= cleaned.workingLevel() ? cleaned.bytes(part.area, part.level)
                                                               : cleaned.sketch(part, idsOf);
    };
    const int channels = static_cast<int>(cleaned.source().size());
    const std::string name = page.labelling.classes.get(cleaned.cleaning().removed).name;
    Picture picture{{},
                    {},
                    inSrgb(cleaned.source(), cleaning.colourProfile),
                    cleaning.isOfCapture ? translated("As captured") : translated("Before cleaning")};
    if (view.look == Look::Removed) {
        picture.layers = computedLayers(
            size, channels, [=, before = bytesOfLayers(cleaned.source())](const LevelArea& part) {
                return removedFrom(before({part.area, part.level, Reduction::Mean}), after(part));
            });
        picture.key = {{{}, formatted("What was removed as {}", name)}};
        picture.afterName = translated("Removed");
    } else {
        picture.layers = inSrgb(computedLayers(size, channels, after), cleaning.colourProfile);
        picture.key = {{{}, formatted("Digitally altered: {} removed", name)}};
        picture.afterName = translated("Cleaned");
    }
    return picture;
}

} // namespace

bool offersLook(const PageSource& page, Look look, bool hasLater) {
    if (look >= Look::Later) {
        return hasLater;
    }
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
    if (view.showsComparison()) {
        return comparisonPictureOf(pipeline, view, index);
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
        return {ownColours(pipeline.bands(colours), page.source.bands[colours[0]])};
    }
    case Look::NaturalColour:
        return {
            naturalColour(page.source, pipeline.bands(visibleBandsOf(page.source))),
            {{{},
              hasTrueColour(page.source) ? translated("True colour under daylight (D65), from reflectance")
                                         : translated("Approximate natural colour, not calibrated")}}};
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
    case Look::Removed:
        return cleanedPictureOf(pipeline, view, index, found);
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

} // namespace npc
