#include "core/compare/page_statistics.hpp"

#include "core/bands/label_fits.hpp"
#include "core/page/page.hpp"

#include <algorithm>
#include <mutex>

namespace npc {
namespace {

/// The held-out errors of a band that is fitted without one fold, scaled up from the sampled pixels.
Tally refitFold(const Recipe& recipe, const Spectra& spectra, std::span<const ValueSummary> summaries,
                const Sampling& sampling, int fold, const Job& job) {
    const std::vector<Fit> fits =
        fitToLabels(recipe.kind, spectra.withoutFold(sampling, fold), summaries, job);
    // Fewer classes than the band was made from give fewer components.
    std::vector<double> projected =
        fits.empty() ? std::vector<double>(spectra.patch.size())
                     : fits[std::min<std::size_t>(recipe.component, fits.size() - 1)].applyTo(spectra);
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

} // namespace

void addPageStatistics(Analysis& analysis, const PageSource& page, const Job& job) {
    const Page scored{page, analysis.bands};
    std::vector<BandPtr> inputs;
    std::optional<Spectra> spectra;
    std::mutex gathering;
    addStatistics(analysis, job, [&](int band, const Sampling& sampling) -> FoldRefit {
        const auto& derivation = page.bands[band].derivation;
        if (!derivation || !derivation->recipe.fittedToLabels() || !sampling.sufficient() ||
            std::ranges::count(analysis.bands, nullptr) > 0) {
            return {};
        }
        if (const std::scoped_lock lock(gathering); !spectra) {
            inputs = scored.bandsAt(scored.mixable());
            spectra = Spectra::gather(inputs, analysis.labels, sampling, job.silent());
        }
        return [&, recipe = derivation->recipe](int fold) {
            return refitFold(recipe, *spectra, summariesOf(inputs), sampling, fold, job.silent());
        };
    });
}

} // namespace npc
