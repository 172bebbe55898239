#include "core/contrast/stroke_histograms.hpp"

#include "core/contrast/potential_contrast.hpp"
#include "core/contrast/smoothing.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

namespace npc {
namespace {

using Curve = std::vector<double>;
constexpr int mostColumns = 256;

template <std::size_t Count>
using Several = std::array<double, Count>;

/// Blurs by about so many columns with a kernel whose tails never reach zero, so that every value has a
/// winner. Each step waits for the one before, so several widths take no longer than one.
template <std::size_t Count>
std::vector<Several<Count>> blurred(const Curve& curve, const Several<Count>& widths) {
    Several<Count> kept{};
    std::ranges::transform(widths, kept.begin(),
                           [](double width) { return width > 0 ? std::exp(-2 / width) : 0; });
    std::vector<Several<Count>> columns(curve.size());
    for (std::size_t column = 0; column < curve.size(); ++column) {
        columns[column].fill(curve[column]);
    }
    for (int pass = 0; pass < 4; ++pass) {
        Several<Count> carried{};
        for (Several<Count>& values : columns) {
#pragma GCC unroll 8
            for (std::size_t i = 0; i < Count; ++i) {
                values[i] = carried[i] = kept[i] * carried[i] + (1 - kept[i]) * values[i];
            }
        }
        // What would run off the end stays there, as clipped values do.
        for (std::size_t i = 0; i < Count; ++i) {
            columns.back()[i] += carried[i] * kept[i] / (1 - kept[i]);
        }
        std::ranges::reverse(columns);
    }
    return columns;
}

/// A few strokes say little about single bins, and without blurring the held-out score would fall far below
/// that of many.
template <std::size_t Count>
class Densities {
public:
    Densities(const Curve& counts, const Several<Count>& widths)
        : total_(std::max(1.0, std::accumulate(counts.begin(), counts.end(), 0.0))) {
        Several<Count + 1> all{};
        *std::ranges::copy(widths, all.begin()).out = wideWidth;
        columns_ = blurred(counts, all);
    }

    double at(int column, std::size_t which = 0) const {
        return std::lerp(columns_[column][which], columns_[column].back(), wideShare) / total_;
    }

private:
    static constexpr double wideWidth = 24;
    static constexpr double wideShare = 0.02;

    double total_;
    std::vector<Several<Count + 1>> columns_;
};

} // namespace

StrokeHistograms::StrokeHistograms(const Sampling& sampling, const Binning& binning,
                                   const std::function<void(int, std::span<int>)>& binsAt)
    : sampling_(sampling), binning_(binning), counts_(sampling.patches.size()),
      columnCount_(std::min(binning.size(), mostColumns)) {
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
        }
    }
}

double StrokeHistograms::npcOf(const std::function<int(int)>& classIndexOf, bool smooth) const {
    ClassHistograms histograms(binning_.size());
    for (int patch = 0; patch < std::ssize(counts_); ++patch) {
        if (const int index = classIndexOf(patch); index >= 0) {
            histograms.addCounts(sampling_.classes[index], counts_[patch]);
        }
    }
    return normalizedPotentialContrast(
               restrictedTo(distributionsOf(histograms, binning_, smooth), {.revealed = sampling_.revealed}))
        .value_or(0);
}

double StrokeHistograms::chanceLevel(bool smooth) const {
    double sum = 0;
    for (const std::vector<int>& classOfStroke : sampling_.shuffles) {
        sum += npcOf([&](int patch) { return classOfStroke[sampling_.patches[patch].stroke]; }, smooth);
    }
    return sum / static_cast<double>(sampling_.shuffles.size());
}

double StrokeHistograms::npcWithout(int fold, bool smooth) const {
    return npcOf(
        [&](int patch) {
            return sampling_.learns(patch, 1U << fold) ? sampling_.strokeOf(patch).classIndex : -1;
        },
        smooth);
}

std::vector<Curve> StrokeHistograms::countsOf(const std::function<bool(int)>& wanted) const {
    std::vector<Curve> counts(sampling_.classes.size(), Curve(columnCount_));
    for (int patch = 0; patch < std::ssize(counts_); ++patch) {
        if (Curve& sum = counts[sampling_.strokeOf(patch).classIndex]; wanted(patch)) {
            for (const auto& [bin, pixels] : counts_[patch]) {
                sum[columnOf(bin)] += pixels;
            }
        }
    }
    return counts;
}

/// Each class gets the width at which some of its strokes that are learnt from best predict the others.
std::vector<double> StrokeHistograms::blurWidthsWithout(int fold) const {
    constexpr std::array widths{0.0, 1.0, 2.0, 4.0, 8.0, 16.0};
    std::vector<std::array<double, widths.size()>> likelihoods(sampling_.classes.size());
    for (int inner = 0; inner < Sampling::foldCount; ++inner) {
        if (inner == fold) {
            continue;
        }
        const std::vector<Curve> learnt =
            countsOf([&](int patch) { return sampling_.learns(patch, 1U << fold | 1U << inner); });
        const std::vector<Curve> unseen = countsOf([&](int patch) {
            return sampling_.learns(patch, 1U << fold) && sampling_.strokeOf(patch).fold == inner;
        });
        for (std::size_t index = 0; index < learnt.size(); ++index) {
            const Densities densities(learnt[index], widths);
            for (int column = 0; column < columnCount_; ++column) {
                for (std::size_t which = 0; which < widths.size() && unseen[index][column] > 0; ++which) {
                    likelihoods[index][which] +=
                        unseen[index][column] * std::log(densities.at(column, which) + 1e-300);
                }
            }
        }
    }
    std::vector<double> best;
    std::ranges::transform(likelihoods, std::back_inserter(best), [&](const auto& each) {
        return widths[std::ranges::max_element(each) - each.begin()];
    });
    return best;
}

void StrokeHistograms::test(int fold, Sampling::Folds alsoHeldOut, const std::vector<double>& widths,
                            const Recorder& record) const {
    const std::vector<Curve> counts =
        countsOf([&](int patch) { return sampling_.learns(patch, 1U << fold | alsoHeldOut); });
    std::vector<int> winners(columnCount_);
    Curve highest(columnCount_);
    const ErrorRule rule = sampling_.errorRule();
    Curve lead(columnCount_); // Of a revealed class over the mean of the others.
    for (int index = 0; index < std::ssize(counts); ++index) {
        const Densities<1> densities(counts[index], {widths[index]});
        for (int column = 0; column < columnCount_; ++column) {
            const double density = densities.at(column);
            winners[column] = density > highest[column] ? index : winners[column];
            highest[column] = std::max(highest[column], density);
            lead[column] += (index == rule.revealed ? rule.weightOf(index) : -1) * density;
        }
    }
    for (int column = 0; rule.revealed && column < columnCount_; ++column) {
        winners[column] = lead[column] > 0 ? *rule.revealed : -1;
    }
    for (int patch = 0; patch < std::ssize(counts_); ++patch) {
        if (const Sampling::Stroke& stroke = sampling_.strokeOf(patch);
            stroke.fold == fold && sampling_.learns(patch, alsoHeldOut)) {
            double tested = 0;
            double wrong = 0;
            for (const auto& [bin, pixels] : counts_[patch]) {
                tested += pixels;
                wrong += rule.isError(stroke.classIndex, winners[columnOf(bin)]) ? pixels : 0;
            }
            record(patch, tested, wrong);
        }
    }
}

void StrokeHistograms::test(int fold, const Recorder& record) const {
    test(fold, 0, blurWidthsWithout(fold), record);
}

double StrokeHistograms::heldOutNpcWithout(int fold) const {
    const std::vector<double> widths = blurWidthsWithout(fold);
    std::vector<double> pixels(widths.size());
    std::vector<double> errors(widths.size());
    for (int inner = 0; inner < Sampling::foldCount; ++inner) {
        test(inner, 1U << fold, widths, [&](int patch, double tested, double wrong) {
            pixels[sampling_.strokeOf(patch).classIndex] += tested;
            errors[sampling_.strokeOf(patch).classIndex] += wrong;
        });
    }
    const ErrorRule rule = sampling_.errorRule();
    double sum = 0;
    for (int index = 0; index < rule.classCount; ++index) {
        sum += rule.weightOf(index) * (pixels[index] > 0 ? errors[index] / pixels[index] : 1);
    }
    return 1 - sum / static_cast<double>(widths.size() - 1);
}

} // namespace npc
