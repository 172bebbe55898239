#include "core/contrast/potential_contrast.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace npc {
namespace {

double meanOf(std::span<const double> values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double totalVariation(const Distribution& a, const Distribution& b) {
    double overlap = 0;
    for (std::size_t bin = 0; bin < a.shares.size(); ++bin) {
        overlap += std::min(a.shares[bin], b.shares[bin]);
    }
    return std::clamp(1 - overlap, 0.0, 1.0);
}

} // namespace

std::optional<double> claynessMinusInkiness(std::span<const double> a, std::span<const double> b) {
    if (a.empty() || b.empty()) {
        return std::nullopt;
    }
    return meanOf(a) - meanOf(b);
}

std::vector<double> optimalGreyTransform(const Distribution& a, const Distribution& b, ValueRange format) {
    std::vector<double> grey(a.shares.size());
    std::ranges::transform(a.shares, b.shares, grey.begin(), [format](double inA, double inB) {
        return inA >= inB ? format.high : format.low;
    });
    return grey;
}

std::optional<double> normalizedPotentialContrast(const Distributions& distributions) {
    if (distributions.size() < 2) {
        return std::nullopt;
    }
    // The paper's form that sums all shares but the highest: classes that never meet score exactly 1.
    double lost = 0;
    for (std::size_t bin = 0; bin < distributions.front().shares.size(); ++bin) {
        double highest = 0;
        for (const Distribution& one : distributions) {
            lost += std::min(highest, one.shares[bin]);
            highest = std::max(highest, one.shares[bin]);
        }
    }
    return std::clamp(1 - lost / static_cast<double>(distributions.size() - 1), 0.0, 1.0);
}

std::vector<PairScore> pairScores(const Distributions& distributions) {
    std::vector<PairScore> pairs;
    for (auto a = distributions.begin(); a != distributions.end(); ++a) {
        for (auto b = a + 1; b != distributions.end(); ++b) {
            pairs.push_back({{a->id, b->id}, totalVariation(*a, *b)});
        }
    }
    return pairs;
}

std::size_t winnerOf(const Distributions& distributions, std::size_t bin) {
    const auto shareOf = [bin](const Distribution& one) { return one.shares[bin]; };
    return std::ranges::max_element(distributions, {}, shareOf) - distributions.begin();
}

std::vector<std::vector<double>> confusionMatrix(const Distributions& distributions) {
    const std::size_t classes = distributions.size();
    std::vector matrix(classes, std::vector<double>(classes));
    for (std::size_t bin = 0; classes > 0 && bin < distributions.front().shares.size(); ++bin) {
        const std::size_t winner = winnerOf(distributions, bin);
        for (std::size_t row = 0; row < classes; ++row) {
            matrix[row][winner] += distributions[row].shares[bin];
        }
    }
    return matrix;
}

std::vector<ClassError> classErrors(const Distributions& all, const Aim& aim) {
    const Distributions distributions = restrictedTo(all, aim);
    std::vector<ClassError> errors;
    if (aim.revealed && distributions.size() == 2) {
        for (const Distribution& one : all) {
            double share = 0;
            for (std::size_t bin = 0; bin < one.shares.size(); ++bin) {
                const bool takenAsRevealed = distributions[winnerOf(distributions, bin)].id == aim.revealed;
                share += takenAsRevealed != (one.id == aim.revealed) ? one.shares[bin] : 0;
            }
            errors.push_back({one.id, std::min(share, 1.0)});
        }
        return errors;
    }
    auto matrix = confusionMatrix(distributions);
    for (std::size_t row = 0; row < matrix.size(); ++row) {
        matrix[row][row] = 0;
        const double share = std::accumulate(matrix[row].begin(), matrix[row].end(), 0.0);
        errors.push_back({distributions[row].id, std::min(share, 1.0)});
    }
    return errors;
}

std::vector<int> rankingOf(std::span<const std::optional<double>> scores) {
    std::vector<int> order(scores.size());
    std::iota(order.begin(), order.end(), 0);
    const auto rounded = [scores](int index) { return std::round(scores[index].value_or(-1) * 1e12); };
    std::ranges::stable_sort(order, std::greater{}, rounded);
    return order;
}

} // namespace npc
