#include "core/separate/derive.hpp"

#include "core/analysis/places.hpp"
#include "core/separate/components.hpp"
#include "core/separate/label_fits.hpp"
#include "core/separate/page_bands.hpp"
#include "core/support/error.hpp"
#include "core/support/limits.hpp"
#include "core/support/translation.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace npc {
namespace {

std::vector<ValueSummary> summariesOf(const std::vector<BandPtr>& bands) {
    std::vector<ValueSummary> summaries;
    std::ranges::transform(bands, std::back_inserter(summaries),
                           [](const BandPtr& band) { return band->summary(); });
    return summaries;
}

BandSource derivedSource(const Recipe& recipe, const std::vector<int>& inputs, const PageSource& page) {
    Derivation derivation{recipe, {}};
    std::ranges::transform(inputs, std::back_inserter(derivation.inputs),
                           [&](int index) { return page.bands[index]; });
    std::string name = recipe.kindName();
    if (recipe.kind == DerivedKind::Flatten) {
        name += ":" + derivation.inputs[0].name;
    } else if (recipe.kind == DerivedKind::Ratio || recipe.kind == DerivedKind::Difference) {
        name += fmt::format(":{}{}{}", derivation.inputs[0].name,
                            recipe.kind == DerivedKind::Ratio ? '/' : '-', derivation.inputs[1].name);
    } else if (recipe.kind != DerivedKind::Best) {
        name += fmt::format(":{}", recipe.component + 1);
    }
    return BandSource::derived(name, std::move(derivation));
}

std::vector<BandSource> sourcesOfKind(DerivedKind kind, const LoadedPage& loaded, const LabelMap& labels,
                                      const ScoreSettings& settings, const Job& job) {
    const std::vector<int> mixable = loaded.mixable();
    const std::vector<BandPtr> inputs = loaded.bandsAt(mixable);
    const cv::Size size = loaded.page.size();
    std::vector<BandSource> sources;
    if (kind == DerivedKind::Flatten) {
        constexpr std::size_t mostFlattened = 32;
        const double radius = std::max(16, std::max(size.width, size.height) / 30);
        for (std::size_t i = 0; i < mixable.size();
             i += (mixable.size() + mostFlattened - 1) / mostFlattened) {
            sources.push_back(derivedSource({kind, 0, {}, offsetForDividing(inputs[i]->summary()), radius},
                                            {mixable[i]}, loaded.page));
        }
    } else if (!Recipe{kind}.fittedToLabels()) {
        for (const Recipe& recipe : fitComponents(kind, inputs, settings.regionOf(size), job)) {
            sources.push_back(derivedSource(recipe, mixable, loaded.page));
        }
    } else {
        const LabelMap counted = labels.within(settings.regionOf(size));
        const Spectra spectra =
            Spectra::gather(inputs, counted, findPlaces(counted, settings.pair).sampling, job);
        for (const DerivedKind one :
             kind == DerivedKind::Ratio ? std::vector{kind, DerivedKind::Difference} : std::vector{kind}) {
            for (Fit fit : fitToLabels(one, spectra, summariesOf(inputs), job)) {
                std::ranges::for_each(fit.columns, [&](int& column) { column = mixable[column]; });
                sources.push_back(derivedSource(fit.recipe, fit.columns, loaded.page));
            }
        }
    }
    return sources;
}

/// The held-out errors of a band that is fitted without one fold, scaled up from the sampled pixels.
Tally refitFold(const Recipe& recipe, const Spectra& spectra, std::span<const ValueSummary> summaries,
                const Sampling& sampling, int fold, const Job& job) {
    const std::vector<Fit> fits =
        fitToLabels(recipe.kind, spectra.withoutFold(sampling, fold), summaries, job);
    std::vector<double> projected = recipe.component < std::ssize(fits)
                                        ? fits[recipe.component].applyTo(spectra)
                                        : std::vector<double>(spectra.patch.size());
    std::ranges::replace_if(projected, [](double value) { return !std::isfinite(value); }, 0.0);
    std::vector<double> sorted = projected;
    std::ranges::sort(sorted);
    const std::size_t trim = sorted.size() / ValueSummary::trimOneIn;
    const Binning binning = Binning::equalWidth(
        BinSettings::defaultCount,
        sorted.empty() ? ValueRange{} : ValueRange{sorted[trim], sorted[sorted.size() - 1 - trim]});

    Sampling sampled{
        sampling.classes, sampling.patches, {}, sampling.placeCount, sampling.foldOfPlace, {}, {}};
    std::vector<double> rows(sampling.patches.size());
    for (const int patch : spectra.patch) {
        sampled.pieces.push_back({patch, 1});
        ++rows[patch];
    }
    Tally tally = validateFold(
        {sampled, binning, [&](int row, std::span<int> bins) { bins[0] = binning.binOf(projected[row]); }},
        fold);
    tally.pixels = rows;
    return tally;
}

double standingOf(const Analysis& analysis, int index) {
    return analysis.heldOut(index) != nullptr ? analysis.heldOut(index)->npc
                                              : analysis.scores[index]->npc.value_or(-1) - 1;
}

} // namespace

std::vector<int> LoadedPage::mixable() const {
    std::vector<int> indices;
    for (int index = 0; index < std::ssize(page.bands); ++index) {
        if (!page.bands[index].derivation && bands[index]) {
            indices.push_back(index);
        }
    }
    const auto isLuma = [&](int index) { return page.bands[index].channel == channel::luma; };
    if (!std::ranges::all_of(indices, isLuma)) {
        std::erase_if(indices, isLuma);
    }
    return indices;
}

std::vector<BandPtr> LoadedPage::bandsAt(const std::vector<int>& indices) const {
    std::vector<BandPtr> chosen;
    std::ranges::transform(indices, std::back_inserter(chosen), [&](int index) { return bands[index]; });
    return chosen;
}

std::vector<BandPtr> LoadedPage::captured() const {
    std::vector<BandPtr> chosen;
    for (std::size_t index = 0; index < bands.size(); ++index) {
        if (!page.bands[index].derivation && bands[index]) {
            chosen.push_back(bands[index]);
        }
    }
    return chosen;
}

LoadedPage withDerivedBands(LoadedPage loaded, std::span<const DerivedKind> kinds, const LabelMap& labels,
                            const ScoreSettings& settings, const Job& job) {
    std::vector<std::vector<BandSource>> made(kinds.size());
    parallelFor(static_cast<int>(kinds.size()), job.part(0, 0.3),
                [&](int i) { made[i] = sourcesOfKind(kinds[i], loaded, labels, settings, job.silent()); });
    std::vector<BandSource>& sources = loaded.page.bands;
    for (std::size_t i = 0; i < made.size(); ++i) {
        if (made[i].empty()) {
            loaded.page.warnings.push_back(
                formatted("no {} band can be made: it needs two bands that vary under the labels",
                          Recipe{kinds[i]}.kindName()));
        }
        for (const BandSource& source : made[i]) {
            const std::size_t place =
                std::ranges::find_if(
                    sources,
                    [&](const BandSource& old) { return old.derivation && old.name == source.name; }) -
                sources.begin();
            sources.resize(std::max(sources.size(), place + 1));
            loaded.bands.resize(sources.size());
            sources[place] = source;
            loaded.bands[place] = nullptr;
        }
    }
    if (sources.size() > limits::bands) {
        throw Error(formatted("with the derived ones there would be {} bands; the limit is {} bands",
                              sources.size(), withThousands(limits::bands)));
    }
    makeNamesUnique(sources);
    loaded.bands = loadPageBands(sources, loaded.bands, job.part(0.3, 1));
    return loaded;
}

void studyPage(Analysis& analysis, const PageSource& page, const Job& job) {
    const LoadedPage loaded{page, analysis.bands};
    const std::vector<BandPtr> inputs = loaded.bandsAt(loaded.mixable());
    std::optional<Spectra> spectra;
    std::mutex gathering;
    addStatistics(analysis, job, [&](int band, const Sampling& sampling) -> FoldRefit {
        const auto& derivation = page.bands[band].derivation;
        if (!derivation || !derivation->recipe.fittedToLabels() || !sampling.sufficient()) {
            return {};
        }
        if (const std::scoped_lock lock(gathering); !spectra) {
            spectra = Spectra::gather(inputs, analysis.labels, sampling, job.silent());
        }
        return [&, recipe = derivation->recipe](int fold) {
            return refitFold(recipe, *spectra, summariesOf(inputs), sampling, fold, job.silent());
        };
    });
}

BetterBands findBetterBands(const LoadedPage& loaded, const LabelMap& labels, const ScoreSettings& settings,
                            const Job& job) {
    const LoadedPage all = withDerivedBands(loaded, derivableKinds, labels, settings, job.part(0, 0.7));
    const Analysis tried = analyse(all.bands, labels, settings, nullptr, job.part(0.7, 0.8));
    std::map<DerivedKind, int> bestOfKind;
    for (const int index : tried.ranking) {
        if (const auto& derivation = all.page.bands[index].derivation) {
            bestOfKind.try_emplace(derivation->recipe.kind, index);
        }
    }
    BetterBands found{{loaded.page, {}}, {}};
    found.loaded.page.bands.clear();
    for (int index = 0; index < std::ssize(all.bands); ++index) {
        if (index < std::ssize(loaded.bands) ||
            bestOfKind.at(all.page.bands[index].derivation->recipe.kind) == index) {
            found.loaded.page.bands.push_back(all.page.bands[index]);
            found.loaded.bands.push_back(all.bands[index]);
        }
    }
    found.analysis = analyse(found.loaded.bands, labels, settings, &tried, job.silent());
    studyPage(found.analysis, found.loaded.page, job.part(0.8, 1));
    std::vector<int> order = found.analysis.ranking;
    std::ranges::stable_sort(order, std::greater{},
                             [&](int index) { return standingOf(found.analysis, index); });
    const auto isDerived = [&](int index) { return found.loaded.page.bands[index].derivation != nullptr; };
    found.bestDerived = *std::ranges::find_if(order, isDerived);
    found.bestCaptured = *std::ranges::find_if_not(order, isDerived);
    return found;
}

} // namespace npc
