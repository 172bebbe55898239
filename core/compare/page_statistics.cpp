#include "core/compare/page_statistics.hpp"

#include "core/algebra/spectral_angle.hpp"
#include "core/bands/label_fits.hpp"
#include "core/page/page.hpp"

#include <algorithm>
#include <mutex>

namespace npc {
namespace {

/// Each row's angle to the median spectrum that the class `id` has in `learnt`.
std::vector<double> anglesToClass(ClassId id, const Spectra& learnt, const Spectra& all,
                                  const Sampling& sampling) {
    const Spectra own =
        learnt.rowsWhere([&](int row) { return sampling.classes[learnt.classIndex[row]] == id; });
    std::vector<double> reference(all.values.cols);
    for (int column = 0; !own.patch.empty() && column < own.values.cols; ++column) {
        std::vector<double> values = own.values.col(column).clone();
        std::ranges::nth_element(values, values.begin() + std::ssize(values) / 2);
        reference[column] = values[values.size() / 2];
    }
    std::vector<double> angles(all.patch.size());
    for (int row = 0; row < std::ssize(angles); ++row) {
        const double angle = spectralAngle({all.values[row], reference.size()}, reference);
        angles[row] = std::isfinite(angle) ? angle : 90;
    }
    return angles;
}

/// Fits a band from what a fold learns, and tests it on the sampled pixels.
void refitFold(const Recipe& recipe, const Spectra& spectra, std::span<const ValueSummary> summaries,
               const Sampling& sampling, const Method& method, const Fold& fold, const Job& job) {
    const Spectra learnt = spectra.rowsWhere([&](int row) { return fold.learns(spectra.patch[row]); });
    std::vector<double> projected(spectra.patch.size());
    if (recipe.kind == DerivedKind::Angle) {
        projected = anglesToClass(recipe.aim.revealed.value(), learnt, spectra, sampling);
    } else if (const std::vector<Fit> fits = fitToLabels(recipe.kind, learnt, summaries, job);
               !fits.empty()) {
        // Fewer classes than the band was made from give fewer components.
        projected = fits[std::min<std::size_t>(recipe.component, fits.size() - 1)].applyTo(spectra);
    }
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
