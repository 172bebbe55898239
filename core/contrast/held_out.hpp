#pragma once

#include "core/contrast/sampling.hpp"

#include <array>
#include <memory>
#include <optional>

// From errors on held-out strokes to figures. docs/scores.md gives the method and its sources.
namespace npc {

/// What came of testing a way of learning on every fold.
struct Tally {
    /// For each stroke: how many of its pixels were tested, and how many of those went to another class.
    std::vector<double> tested;
    std::vector<double> wrong;
    /// For each fold: how good this way looked from the strokes that it learnt from alone.
    std::array<double, Sampling::foldCount> merit{};

    explicit Tally(const Sampling& sampling) : tested(sampling.strokes.size()), wrong(tested.size()) {}
};

/// The tally of taking, in each fold, the candidate of the highest merit there; the first among equals.
Tally chooseInFolds(const Sampling& sampling, std::span<const Tally* const> candidates);

/// What the labels say of the NPC that many more such strokes would give.
struct HeldOut {
    double npc = 0; ///< By the error-rate formula, from errors on strokes that the rule had not seen.
    double low = 0; ///< With `high`, the 95% interval.
    double high = 0;
    double chance = 0; ///< The paper's NPC as it would be if the classes did not differ.
    double probabilityBest = 1;
    /// The score in each bootstrap replicate. Shared, since a stroke copies the estimates of all bands.
    std::shared_ptr<const std::vector<float>> replicates;
};

/// Empty where a class was tested in too few strokes.
std::optional<HeldOut> estimateHeldOut(const Sampling& sampling, const Tally& tally);

/// By how much one way's held-out NPC exceeds another's, stroke for stroke.
struct Gain {
    double npc = 0;
    double low = 0; ///< With `high`, the 95% interval.
    double high = 0;

    bool isShown() const { return low > 0; }
};

std::optional<Gain> estimateGain(const Sampling& sampling, const Tally& of, const Tally& over);

/// Shares the probability of being the best among estimates from one Sampling. Equals share equally.
void shareProbabilityOfBest(std::span<HeldOut* const> estimates);

} // namespace npc
