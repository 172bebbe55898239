#include "core/codex/page_method.hpp"

#include "core/analysis/warnings.hpp"
#include "core/bands/page_bands.hpp"
#include "core/compare/page_statistics.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"
#include "core/survey/counterparts.hpp"

namespace npc {
namespace {

/// Empty unless the values differ so much that a rule made for `like` may not hold on `band`.
std::string driftOf(const Band& like, const Band& band, const std::string& name) {
    const ValueSummary& expected = like.summary();
    const ValueSummary& found = band.summary();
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

} // namespace

PageMethod::PageMethod(const PageSource& page, const Project& project, const std::string& bandName,
                       const Job& job)
    : like_{page, loadPageBands(page.bands, {}, job)}, classes_(project.labelling.classes),
      settings_(project.settings), bandNamed_(!bandName.empty()) {
    requireScorable(project.labelling, settings_, page.title);
    Analysis analysis = analyse(like_.bands, project.labelling.labels, settings_, nullptr, job);
    if (settings_.rankByHeldOut) {
        addPageStatistics(analysis, page, job);
    }
    band_ = bandNamed_ ? page.indexOf(bandName) : analysis.bestBand().value_or(0);
    score_ = analysis.scores[band_];
    requireSegmentable(score_.get(), page.bands[band_].name);
    if (settings_.allBands) {
        allBands_.emplace(like_.captured(), project.labelling.labels, settings_, job);
    }
    // A region is a place on one leaf, and says nothing of the next.
    settings_.region.reset();
}

PageSource PageMethod::prepared(PageSource page, std::vector<std::optional<int>>& counterparts,
                                std::vector<std::string>& warnings) const {
    std::erase_if(page.bands, [](const BandSource& band) { return band.derivation != nullptr; });
    const std::vector<BandSource> captured = page.bands;
    for (int index = 0; index < std::ssize(like_.page.bands); ++index) {
        const BandSource& like = like_.page.bands[index];
        std::optional<int>& found = counterparts.emplace_back(
            like.derivation ? std::nullopt : counterpartOf(like_.page.bands, index, captured));
        if (found && like.correction && (like.correction->flat || like.correction->dark) &&
            !page.bands[*found].correction) {
            if (like.size() == page.size()) {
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
        for (const int input : inputsOf(like, like_.page.bands)) {
            if (counterparts[input]) {
                derivation.inputs.push_back(page.bands[*counterparts[input]]);
            }
        }
        if (derivation.inputs.size() == like.derivation->inputs.size()) {
            found = static_cast<int>(page.bands.size());
            page.bands.push_back(BandSource::derived(like.name, std::move(derivation)));
        }
    }
    return page;
}

void PageMethod::scoreByOwnLabels(TreatedPage& treated, Labelling labels, std::optional<int> namedBand,
                                  const Job& job) const {
    for (const LabelClass& one : ClassList(labels.classes)) {
        if (one == defaultClass(one.id)) {
            labels.classes.set(classes_.get(one.id));
        }
    }
    const auto disagrees = [&](const LabelClass& one) {
        const LabelClass* like = classes_.find(one.id);
        return labels.labels.pixels(one.id) > 0 &&
               (like == nullptr || asciiLower(like->name) != asciiLower(one.name));
    };
    if (std::ranges::any_of(labels.classes, disagrees)) {
        treated.warnings.emplace_back(translated("its classes differ from the labelled page's, so the same "
                                                 "id or colour may mean another class here"));
    }
    ScoreSettings settings = settings_;
    if (settings.pair && std::min(labels.labels.pixels(settings.pair->first),
                                  labels.labels.pixels(settings.pair->second)) == 0) {
        settings.pair.reset();
        treated.warnings.emplace_back(
            translated("a class of the chosen pair is not painted here, so all classes are scored"));
    }
    requireScorable(labels, settings, translated("its labels"));
    Analysis analysis = analyse(treated.loaded.bands, labels.labels, settings, nullptr, job);
    addPageStatistics(analysis, treated.loaded.page, job);
    treated.band = namedBand.value_or(analysis.bestBand().value_or(0));
    treated.classes = labels.classes;
    treated.sheet.emplace(treated.loaded.page, labels.classes, std::move(analysis), treated.warnings);
    treated.warnings = treated.sheet->warnings;
    treated.segmentation =
        settings.allBands ? Classifier(treated.loaded.captured(), labels.labels, settings, job).segmentation()
                          : treated.sheet->segmentationBy(treated.band, treated.loaded.bands[treated.band]);
}

TreatedPage PageMethod::apply(PageSource page, std::optional<Labelling> labels, const Job& job) const {
    TreatedPage treated{{}, classes_, 0, {}, {}, {}};
    std::vector<std::optional<int>> counterparts;
    treated.loaded.page = prepared(std::move(page), counterparts, treated.warnings);
    std::vector<BandSource>& sources = treated.loaded.page.bands;
    const auto counterpart = [&](int index) {
        if (!counterparts[index]) {
            const BandSource& wanted = like_.page.bands[index];
            throw Error(wanted.derivation
                            ? formatted("it lacks a band that {} is made from", wanted.name)
                            : formatted("it has no band of the wavelength or name of {}", wanted.name));
        }
        return *counterparts[index];
    };
    if (!labels && !allBands_ && !sources[counterpart(band_)].derivation) {
        // One band is all that the rule needs, so the others are not read.
        sources = {sources[counterpart(band_)]};
        counterparts[band_] = 0;
    }
    treated.loaded.bands = loadPageBands(sources, {}, job);
    if (labels) {
        scoreByOwnLabels(treated, std::move(*labels),
                         bandNamed_ ? std::optional(counterpart(band_)) : std::nullopt, job);
        return treated;
    }
    treated.band = counterpart(band_);
    std::ranges::copy(treated.loaded.page.warnings, std::back_inserter(treated.warnings));
    std::vector<BandPtr> used;
    std::string drift;
    for (int index = 0; index < std::ssize(like_.bands); ++index) {
        if (allBands_ ? !like_.page.bands[index].derivation : index == band_) {
            used.push_back(treated.loaded.bands[counterpart(index)]);
            drift = drift.empty()
                        ? driftOf(*like_.bands[index], *used.back(), sources[counterpart(index)].name)
                        : drift;
        }
    }
    if (!drift.empty()) {
        treated.warnings.push_back(drift);
    }
    if (allBands_) {
        treated.segmentation = allBands_->appliedTo(used).segmentation();
        return treated;
    }
    BandScore rule = *score_;
    rule.counts.mapper =
        std::make_shared<const BinMapper>(score_->counts.binning(), used[0]->format(), used[0]->summary());
    treated.segmentation = segmentByBand(used[0], rule, settings_.unseen);
    return treated;
}

} // namespace npc
