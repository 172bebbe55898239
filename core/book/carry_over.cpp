#include "core/book/carry_over.hpp"

#include "core/analysis/warnings.hpp"
#include "core/import/label_merging.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"
#include "core/survey/counterparts.hpp"

namespace npc {
namespace {

/// Empty unless the values differ so much that a rule may not hold.
std::string driftOf(const ValueSummary& expected, const ValueSummary& found, const std::string& name) {
    const double width = expected.usefulRange().width();
    if (std::abs(found.mean - expected.mean) <= width / 5 &&
        std::abs(found.usefulRange().width() - width) <= width / 2) {
        return "";
    }
    return formatted("its values on {} ({:.4g} to {:.4g}, mean {:.4g}) differ much from the labelled "
                     "page's ({:.4g} to {:.4g}, mean {:.4g}), so check its segmentation",
                     name, found.usefulRange().low, found.usefulRange().high, found.mean,
                     expected.usefulRange().low, expected.usefulRange().high, expected.mean);
}

/// Names the unnamed classes of a page's own labels as the labelled page does, and drops a pair that they
/// lack.
void reconcile(Labelling& own, const ClassList& labelled, Method& method,
               std::vector<std::string>& warnings) {
    own = numberedByColour(std::move(own), labelled);
    for (const LabelClass& one : ClassList(own.classes)) {
        if (one == defaultClass(one.id)) {
            own.classes.set(labelled.get(one.id));
        }
    }
    const auto disagrees = [&](const LabelClass& one) {
        const LabelClass* like = labelled.find(one.id);
        return own.labels.pixels(one.id) > 0 &&
               (like == nullptr || asciiLower(like->name) != asciiLower(one.name));
    };
    if (std::ranges::any_of(own.classes, disagrees)) {
        warnings.emplace_back(translated("its classes differ from the labelled page's, so the same id or "
                                         "colour may mean another class here"));
    }
    if (method.pair &&
        std::min(own.labels.pixels(method.pair->first), own.labels.pixels(method.pair->second)) == 0) {
        method.pair.reset();
        warnings.emplace_back(
            translated("a class of the chosen pair is not painted here, so all classes are scored"));
    }
    if (method.reveal && own.labels.pixels(*method.reveal) == 0) {
        method.reveal.reset();
        warnings.emplace_back(
            translated("the class to reveal is not painted here, so all classes are scored"));
    }
    requireScorable(own, method, translated("its labels"));
}

} // namespace

Pipeline carryOver(Pipeline& labelled, PageWork other, const Job& job) {
    const Page& like = labelled.page();
    std::vector<std::string> warnings;
    const bool painted = other.isPainted();
    Page page{preparedAs(like.source, std::move(other.page), warnings), {}, other.project.labelling};
    page.labelling.classes = painted ? page.labelling.classes : like.labelling.classes;
    const auto counterpart = [&](int index) { return carriedBand(like.source, index, page.source); };

    Method method = labelled.method();
    // A region is a place on one leaf, and says nothing of the next.
    method.region.reset();
    if (!painted || !method.band.empty()) {
        method.band = page.source.bands[counterpart(labelled.chosenBand())].name;
    }
    if (painted) {
        reconcile(page.labelling, like.labelling.classes, method, warnings);
        return {page, method, Pipeline::Observer::cancelledBy(job), warnings};
    }
    std::vector<int> inputs;
    std::ranges::transform(labelled.ruleInputs(), std::back_inserter(inputs), counterpart);
    Pipeline pipeline(page, method, Pipeline::Observer::cancelledBy(job), warnings);
    pipeline.adopt(labelled.rule(), inputs);
    const std::vector<BandPtr> bands = pipeline.bands(inputs);
    for (std::size_t input = 0; input < inputs.size(); ++input) {
        if (const std::string drift = driftOf(labelled.rule().inputs[input], bands[input]->summary(),
                                              page.source.bands[inputs[input]].name);
            !drift.empty()) {
            pipeline.warn({drift});
            break;
        }
    }
    return pipeline;
}

std::optional<int> findCarried(const PageSource& labelled, int index, const PageSource& page) {
    if (!labelled.bands[index].derivation) {
        return counterpartOf(labelled.bands, index, page.bands);
    }
    const auto found = std::ranges::find(page.bands, labelled.bands[index].name, &BandSource::name);
    return found == page.bands.end() ? std::nullopt
                                     : std::optional(static_cast<int>(found - page.bands.begin()));
}

int carriedBand(const PageSource& labelled, int index, const PageSource& page) {
    if (const auto found = findCarried(labelled, index, page)) {
        return *found;
    }
    const BandSource& wanted = labelled.bands[index];
    throw Error(wanted.derivation ? formatted("it lacks a band that {} is made from", wanted.name)
                                  : formatted("it has no band of the wavelength or name of {}", wanted.name));
}

std::string carriedName(const PageSource& labelled, const std::string& name, const PageSource& page) {
    const auto named = std::ranges::find(labelled.bands, name, &BandSource::name);
    const auto found = named == labelled.bands.end()
                           ? std::nullopt
                           : findCarried(labelled, static_cast<int>(named - labelled.bands.begin()), page);
    return found ? page.bands[*found].name : "";
}

ViewState carriedView(ViewState view, const PageSource& labelled, const PageSource& page) {
    std::map<std::string, std::string> names;
    for (int index = 0; index < std::ssize(labelled.bands); ++index) {
        if (const auto found = findCarried(labelled, index, page)) {
            names[labelled.bands[index].name] = page.bands[*found].name;
        }
    }
    view.rename(names);
    return view;
}

PageSource preparedAs(const PageSource& labelled, PageSource page, std::vector<std::string>& warnings) {
    std::vector<std::optional<int>> counterparts;
    std::erase_if(page.bands, [](const BandSource& band) { return band.derivation != nullptr; });
    const std::vector<BandSource> captured = page.bands;
    for (int index = 0; index < std::ssize(labelled.bands); ++index) {
        const BandSource& like = labelled.bands[index];
        const std::optional<int> found = counterparts.emplace_back(
            like.derivation ? std::nullopt : counterpartOf(labelled.bands, index, captured));
        if (found && like.correction && (like.correction->flat || like.correction->dark) &&
            !page.bands[*found].correction) {
            const auto fits = [&](const std::optional<BandSource>& frame) {
                return !frame || fitsAsFrame(*frame->plane, page.size());
            };
            if (fits(like.correction->flat) && fits(like.correction->dark)) {
                page.bands[*found].correction = std::make_shared<const Correction>(
                    Correction{like.correction->flat, like.correction->dark, {}});
            } else {
                warnings.push_back(
                    formatted("{} is not corrected: the flat field and dark frame have another size",
                              page.bands[*found].name));
            }
        }
        if (!like.derivation) {
            continue;
        }
        Derivation derivation{like.derivation->recipe, {}};
        for (const int input : inputsOf(like, labelled.bands)) {
            if (counterparts[input]) {
                derivation.inputs.push_back(page.bands[*counterparts[input]]);
            }
        }
        if (derivation.inputs.size() == like.derivation->inputs.size()) {

            page.bands.push_back(BandSource::derived(like.name, std::move(derivation)));
        }
    }
    return page;
}

} // namespace npc
