#include "core/pipeline/page_cleaning.hpp"

#include "core/learn/line_width.hpp"
#include "core/pipeline/result_cache.hpp"
#include "core/support/translation.hpp"
#include "core/view/colour_views.hpp"

namespace npc {
namespace {

double penWidthFor(Pipeline& pipeline, const std::vector<BandPtr>& channels) {
    // Only a page without any lines has none.
    constexpr double otherwise = 4;
    if (const auto& forest = pipeline.rule().forest; forest && forest->penWidth) {
        return *forest->penWidth;
    }
    return penWidthOnPage(BandStack(channels, pipeline.region())).value_or(otherwise);
}

} // namespace

ClassId chosenForRemoval(const ViewState& view, const ClassList& classes,
                         const std::vector<ClassId>& learnt) {
    return view.removed == noClass                        ? bleedThroughOf(classes, learnt)
           : std::ranges::count(learnt, view.removed) > 0 ? view.removed
                                                          : noClass;
}

PageCleaning cleaningOf(Pipeline& pipeline, int index, ClassId removed, ClassId parchment) {
    const Page& page = pipeline.page();
    const Rule& rule = pipeline.rule();
    const Cleaning wanted{removed != noClass ? removed : bleedThroughOf(page.labelling.classes, rule.classes),
                          parchment, pipeline.method().cleaning};
    // The back may tell the classes apart best, but it is the front that is cleaned.
    index = page.source.bands[index].origin() == Origin::Back ? 0 : index;
    std::vector<int> indices = colourBandsOf(page.source, index);
    indices = indices.empty() ? std::vector{index} : indices;
    const std::vector<BandPtr> channels = pipeline.bands(indices);
    const BandSource& first = page.source.bands[indices[0]];

    std::vector<BandPtr> used = pipeline.bands(pipeline.ruleInputs());
    std::ranges::copy(channels, std::back_inserter(used));
    const CleanedPage cleaned = pipeline.cache().cleaning.get(
        {Inputs{used, page.labelling.labels, pipeline.method(),
                rule.forest ? nullptr : pipeline.ruleSource()},
         rule.forest, wanted},
        [&] {
            return CleanedPage(
                {onOneScale(channels, first, channels.size() == 3 || page.frontBands().size() == 1),
                 pipeline.unretouched(), page.labelling.labels, pipeline.region(),
                 penWidthFor(pipeline, channels),
                 completeCleaning(wanted, rule.classes, pipeline.unretouched(), pipeline.region())});
        });
    if (wanted.removed == noClass) {
        pipeline.warn({formatted("no painted class is called Bleed-through, so {} is removed in its place; "
                                 "name the class to remove with --of",
                                 page.labelling.classes.get(cleaned.cleaning().removed).name)});
    }
    // A mix or an evened band is no longer in the file's profile, and nor is one channel of three.
    const bool asStored = !first.derivation && !first.isReflectance() && first.storedParts().size() == 1 &&
                          first.plane->hasColour() == (channels.size() == 3);
    return {cleaned.withRetouches(page.labelling.retouches), asStored ? first.plane->colourProfile : "",
            !first.derivation};
}

Inspection inspectionWithCleaning(Pipeline& pipeline, ClassId removed) {
    Inspection inspection = pipeline.inspection();
    if (removed != noClass) {
        inspection.add(cleaningOf(pipeline, pipeline.chosenBand(), removed)
                           .cleaned.inspect(pipeline.page().labelling.classes, pipeline.jobFor("Checking")));
    }
    return inspection;
}

} // namespace npc
