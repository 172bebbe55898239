#pragma once

#include "core/contrast/distributions.hpp"
#include "core/contrast/value_summary.hpp"

#include <optional>
#include <span>

// The measures of Peaslee, Breger and Schönlieb (EUSIPCO 2025).
namespace npc {

struct PairScore {
    ClassPair classes;
    double npc = 0;
};

struct ClassError {
    ClassId id = noClass;
    double share = 0; ///< The paper's e_i: how much of the class is given to another.
};

/// CMI: the mean of `a` minus the mean of `b`. Empty when either has no values.
std::optional<double> claynessMinusInkiness(std::span<const double> a, std::span<const double> b);

/// The grey transform that maximises CMI, as a value for each bin: the top of `format` where
/// P_a >= P_b, and its bottom elsewhere.
std::vector<double> optimalGreyTransform(const Distribution& a, const Distribution& b, ValueRange format);

/// Multi-class NPC, in [0, 1]. Empty when fewer than two classes have labelled pixels.
std::optional<double> normalizedPotentialContrast(const Distributions& distributions);

/// PC: the NPC on the scale of a format whose values span `span`.
inline double potentialContrast(double npc, double span) {
    return npc * span;
}

/// The NPC of every two classes alone, which is their total variation distance.
std::vector<PairScore> pairScores(const Distributions& distributions);

/// The index of the distribution with the highest share in `bin`, the first on a tie.
std::size_t winnerOf(const Distributions& distributions, std::size_t bin);

/// Entry [i][j] is the share of the i-th class that the segmentation gives to the j-th.
std::vector<std::vector<double>> confusionMatrix(const Distributions& distributions);

/// With a revealed class, another class errs only where it is taken for that one.
std::vector<ClassError> classErrors(const Distributions& all, const Aim& aim = {});

/// Indices into `scores`, best first and missing ones last. Scores that agree to twelve
/// decimals are equal, whatever the order of their sums, and keep their order.
std::vector<int> rankingOf(std::span<const std::optional<double>> scores);

} // namespace npc
