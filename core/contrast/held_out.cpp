#include "core/contrast/held_out.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace npc {
namespace {

struct ClassSums {
    double pixels = 0;
    double wrongHeldOut = 0;
    double wrongFitted = 0;
    int places = 0;
};

/// With `weights` on the places, or equal ones where there are none.
std::vector<ClassSums> sumByClass(const Sampling& sampling, const Tally& tally,
                                  std::span<const float> weights) {
    std::vector<ClassSums> sums(sampling.classes.size());
    for (std::size_t patch = 0; patch < tally.pixels.size(); ++patch) {
        const double weight = weights.empty() ? 1 : weights[sampling.patches[patch].place];
        ClassSums& sum = sums[sampling.patches[patch].classIndex];
        sum.pixels += weight * tally.pixels[patch];
        sum.wrongHeldOut += weight * tally.wrongHeldOut[patch];
        sum.wrongFitted += weight * tally.wrongFitted[patch];
        sum.places += tally.pixels[patch] > 0 ? 1 : 0;
    }
    return sums;
}

} // namespace

std::optional<HeldOut> estimateHeldOut(const Sampling& sampling, const Tally& tally) {
    const std::vector<ClassSums> whole = sumByClass(sampling, tally, {});
    if (whole.size() < 2 || std::ranges::any_of(whole, [](const ClassSums& sum) {
            return sum.places < Sampling::fewestPlaces;
        })) {
        return std::nullopt;
    }
    const auto npcOf = [&](double errors) { return 1 - errors / static_cast<double>(whole.size() - 1); };
    HeldOut estimate;
    double errors = 0;
    for (const ClassSums& sum : whole) {
        errors += sum.wrongHeldOut / sum.pixels;
    }
    estimate.npc = std::clamp(npcOf(errors), 0.0, 1.0);

    // A Bayesian bootstrap over places. Held-out errors are too many for the whole page's own rule and
    // fitted ones too few, so each replicate also draws a point between the two.
    std::vector<float> sorted;
    for (const std::vector<float>& weights : sampling.replicates) {
        const std::vector<ClassSums> sums = sumByClass(sampling, tally, weights);
        errors = 0;
        for (std::size_t index = 0; index < sums.size(); ++index) {
            // Places that were not painted may be worse, or better, than all that were: a part of one place
            // that is all wrong, and of one that is all right, stand for them.
            constexpr double unpaintedShare = 0.25;
            const auto unpainted = [&](std::size_t which) {
                const double weight = weights[sampling.placeCount + 2 * index + which];
                return unpaintedShare * weight * weight / 2 * whole[index].pixels / whole[index].places;
            };
            const double wrong = std::lerp(sums[index].wrongHeldOut, sums[index].wrongFitted,
                                           static_cast<double>(weights.back()));
            errors += (wrong + unpainted(0)) / (sums[index].pixels + unpainted(0) + unpainted(1));
        }
        sorted.push_back(static_cast<float>(npcOf(errors)));
    }
    // A score cannot be negative, so where the truth is 0 its noise would add up to a false contrast.
    // Within two or three standard errors of 0 it is therefore faded out; above, it stays as it is.
    const double mean =
        std::accumulate(sorted.begin(), sorted.end(), 0.0) / static_cast<double>(sorted.size());
    const double variance =
        std::accumulate(sorted.begin(), sorted.end(), 0.0,
                        [mean](double sum, double value) { return sum + (value - mean) * (value - mean); }) /
        static_cast<double>(sorted.size());
    estimate.npc *= -std::expm1(-estimate.npc * estimate.npc / (2 * variance + 1e-12));
    estimate.replicates = std::make_shared<const std::vector<float>>(sorted);
    std::ranges::sort(sorted);
    const std::size_t tail = sorted.size() / 40;
    estimate.low = std::clamp<double>(sorted[tail], 0, estimate.npc);
    estimate.high = std::clamp<double>(sorted[sorted.size() - 1 - tail], estimate.npc, 1);
    return estimate;
}

void shareProbabilityOfBest(std::span<HeldOut* const> estimates) {
    std::ranges::for_each(estimates, [](HeldOut* one) { one->probabilityBest = 0; });
    for (int replicate = 0; !estimates.empty() && replicate < Sampling::replicateCount; ++replicate) {
        const auto valueOf = [replicate](const HeldOut* one) { return (*one->replicates)[replicate]; };
        const float best = valueOf(std::ranges::max(estimates, {}, valueOf));
        const auto winners = static_cast<double>(std::ranges::count(estimates, best, valueOf));
        for (HeldOut* one : estimates) {
            one->probabilityBest += valueOf(one) == best ? 1 / winners : 0;
        }
    }
    std::ranges::for_each(estimates, [](HeldOut* one) { one->probabilityBest /= Sampling::replicateCount; });
}

} // namespace npc
