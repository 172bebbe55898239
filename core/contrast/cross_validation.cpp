#include "core/contrast/cross_validation.hpp"

#include "core/contrast/potential_contrast.hpp"
#include "core/contrast/smoothing.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace npc {
namespace {

using Curve = std::vector<double>;
constexpr int mostColumns = 256;
constexpr int noFold = -1;

/// Blurs by about `width` columns with a kernel whose tails never reach zero, so that every value has a
/// winner.
Curve blurred(Curve curve, double width) {
    const double kept = width > 0 ? std::exp(-2 / width) : 0;
    for (int pass = 0; pass < 4; ++pass) {
        double carried = 0;
        for (double& value : curve) {
            value = carried = kept * carried + (1 - kept) * value;
        }
        // What would run off the end stays there, as clipped values do.
        curve.back() += carried * kept / (1 - kept);
        std::ranges::reverse(curve);
    }
    return curve;
}

/// Lookup tables from smoothed histograms. A few patches say little about single bins, and without
/// smoothing the held-out score would fall far below the whole page's.
class Fitter {
public:
    explicit Fitter(const PatchHistograms& histograms)
        : histograms_(histograms), sampling_(histograms.sampling()), widths_(sampling_.classes.size()) {
        // Each class gets the width at which some of its places best predict its others. No other class
        // has a say, so the choice cannot invent a contrast.
        std::vector<double> best(widths_.size(), -HUGE_VAL);
        const std::vector<Curve> all = countsWithout(0, noFold);
        std::vector<std::vector<Curve>> training;
        training.reserve(Sampling::foldCount);
        for (int fold = 0; fold < Sampling::foldCount; ++fold) {
            training.push_back(countsWithout(0, fold));
        }
        for (const double width : {0.0, 1.0, 2.0, 4.0, 8.0, 16.0}) {
            for (std::size_t index = 0; index < widths_.size(); ++index) {
                double likelihood = 0;
                for (const std::vector<Curve>& counts : training) {
                    const Curve density = densityOf(counts[index], width);
                    for (std::size_t column = 0; column < density.size(); ++column) {
                        const double unseen = all[index][column] - counts[index][column];
                        likelihood += unseen > 0 ? unseen * std::log(density[column] + 1e-300) : 0;
                    }
                }
                if (likelihood > best[index]) {
                    best[index] = likelihood;
                    widths_[index] = width;
                }
            }
        }
    }

    /// Adds `weight` times the errors on the fold's patches, or on all where there is no fold.
    void countErrors(int repeat, int fold, double weight, std::vector<double>& wrong) const {
        const std::vector<Curve> counts = countsWithout(repeat, fold);
        std::vector<int> winners(histograms_.columnCount());
        Curve highest(winners.size());
        for (int index = 0; index < std::ssize(counts); ++index) {
            const Curve density = densityOf(counts[index], widths_[index]);
            for (std::size_t column = 0; column < winners.size(); ++column) {
                winners[column] = density[column] > highest[column] ? index : winners[column];
                highest[column] = std::max(highest[column], density[column]);
            }
        }
        for (int patch = 0; patch < std::ssize(wrong); ++patch) {
            const auto columns = histograms_.columns(patch);
            for (std::size_t column = 0;
                 (fold == noFold || sampling_.foldOf(patch, repeat) == fold) && column < columns.size();
                 ++column) {
                wrong[patch] +=
                    winners[column] != sampling_.patches[patch].classIndex ? weight * columns[column] : 0;
            }
        }
    }

    Tally fittedTally() const {
        Tally tally(sampling_);
        for (int patch = 0; patch < std::ssize(tally.pixels); ++patch) {
            const auto columns = histograms_.columns(patch);
            tally.pixels[patch] = std::accumulate(columns.begin(), columns.end(), 0.0);
        }
        countErrors(0, noFold, 1, tally.wrongFitted);
        return tally;
    }

private:
    std::vector<Curve> countsWithout(int repeat, int fold) const {
        std::vector<Curve> counts(sampling_.classes.size(), Curve(histograms_.columnCount()));
        for (int patch = 0; patch < std::ssize(sampling_.patches); ++patch) {
            if (Curve& sum = counts[sampling_.patches[patch].classIndex];
                sampling_.foldOf(patch, repeat) != fold) {
                std::ranges::transform(sum, histograms_.columns(patch), sum.begin(), std::plus{});
            }
        }
        return counts;
    }

    static Curve densityOf(const Curve& counts, double width) {
        constexpr double wideShare = 0.02;
        const double total = std::max(1.0, std::accumulate(counts.begin(), counts.end(), 0.0));
        Curve density = blurred(counts, width);
        std::ranges::transform(
            density, blurred(counts, 24), density.begin(),
            [total](double near, double wide) { return std::lerp(near, wide, wideShare) / total; });
        return density;
    }

    const PatchHistograms& histograms_;
    const Sampling& sampling_;
    std::vector<double> widths_;
};

} // namespace

PatchHistograms::PatchHistograms(const Sampling& sampling, const Binning& binning,
                                 const std::function<void(int, std::span<int>)>& binsAt)
    : sampling_(sampling), binning_(binning), counts_(sampling.patches.size()),
      columnCount_(std::min(binning.size(), mostColumns)), columns_(counts_.size() * columnCount_) {
    std::vector<std::vector<std::pair<int, int>>> piecesOfPatch(counts_.size());
    int start = 0;
    for (const Sampling::Piece& piece : sampling.pieces) {
        if (piece.patch >= 0) {
            piecesOfPatch[piece.patch].emplace_back(start, piece.length);
        }
        start += piece.length;
    }
    std::vector<int> bins;
    std::vector<int> count(binning.size());
    for (std::size_t patch = 0; patch < counts_.size(); ++patch) {
        for (const auto& [first, length] : piecesOfPatch[patch]) {
            bins.resize(length);
            binsAt(first, bins);
            for (const int bin : bins) {
                if (bin >= 0 && count[bin]++ == 0) {
                    counts_[patch].emplace_back(bin, 0);
                }
            }
        }
        for (auto& [bin, pixels] : counts_[patch]) {
            pixels = std::exchange(count[bin], 0);
            columns_[patch * columnCount_ + std::int64_t{bin} * columnCount_ / binning.size()] +=
                static_cast<float>(pixels);
        }
    }
}

double PatchHistograms::chanceLevel(bool smooth) const {
    double sum = 0;
    for (const std::vector<int>& classOfPatch : sampling_.shuffles) {
        ClassHistograms histograms(binning_.size());
        for (std::size_t patch = 0; patch < counts_.size(); ++patch) {
            histograms.addCounts(sampling_.classes[classOfPatch[patch]], counts_[patch]);
        }
        sum += normalizedPotentialContrast(distributionsOf(histograms, binning_, smooth)).value_or(0);
    }
    return sum / static_cast<double>(sampling_.shuffles.size());
}

Tally crossValidate(const PatchHistograms& histograms) {
    const Fitter fitter(histograms);
    Tally tally = fitter.fittedTally();
    for (int repeat = 0; repeat < Sampling::repeatCount; ++repeat) {
        for (int fold = 0; fold < Sampling::foldCount; ++fold) {
            fitter.countErrors(repeat, fold, 1.0 / Sampling::repeatCount, tally.wrongHeldOut);
        }
    }
    return tally;
}

Tally crossValidate(const PatchHistograms& histograms, const std::function<Tally(int fold)>& withoutFold) {
    Tally tally = Fitter(histograms).fittedTally();
    for (int fold = 0; fold < Sampling::foldCount; ++fold) {
        const Tally part = withoutFold(fold);
        for (std::size_t patch = 0; patch < part.pixels.size(); ++patch) {
            tally.wrongHeldOut[patch] +=
                part.wrongHeldOut[patch] / std::max(1.0, part.pixels[patch]) * tally.pixels[patch];
        }
    }
    return tally;
}

Tally validateFold(const PatchHistograms& histograms, int fold) {
    Tally tally(histograms.sampling());
    Fitter(histograms).countErrors(0, fold, 1, tally.wrongHeldOut);
    return tally;
}

} // namespace npc
