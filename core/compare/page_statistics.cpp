#include "core/compare/page_statistics.hpp"

#include "core/bands/label_fits.hpp"
#include "core/page/page.hpp"

#include <algorithm>
#include <mutex>

namespace npc {
namespace {

/// Fits a band from what a fold learns, and tests it on the sampled pixels.
void refitFold(const Recipe& recipe, const Spectra& spectra, std::span<const ValueSummary> summaries,
               const Sampling& sampling, const Method& method, const Fold& fold, const Job& job) {
    const std::vector<Fit> fits =
        fitToLabels(recipe.kind, spectra.rowsWhere([&](int row) { return fold.learns(spectra.patch[row]); }),
                    summaries, job);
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

    Sampling sampled{sampling.classes, sampling.strokes, sampling.patches, {}, {}, {}, sampling.revealed};
    std::ranges::transform(spectra.patch, std::back_inserter(sampled.pieces),
                           [](int patch) { return Sampling::Piece{patch, 1}; });
    testBand(
        {sampled, binning, [&](int row, std::span<int> bins) { bins[0] = binning.binOf(projected[row]); }},
        method, fold);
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
        return [&, recipe = derivation->recipe](const Fold& fold) {
            refitFold(recipe, *spectra, summariesOf(inputs), sampling, analysis.method, fold, job.silent());
        };
    });
}

} // namespace npc
