#include "core/contrast/held_out.hpp"

#include "core/contrast/student.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace npc {
namespace {

/// A figure for each tested stroke of one class, such as the share of it that went wrong.
struct ClassFigures {
    std::vector<int> strokes;
    std::vector<double> figures;
    std::vector<double> pixels;
    double spots = 0;
    double weight = 1;

    double freedom() const { return static_cast<double>(strokes.size()) - 1; }

    /// Over the pixels, with each stroke taken `times` as often.
    double mean(const auto& times) const {
        double sum = 0;
        double total = 0;
        for (std::size_t i = 0; i < strokes.size(); ++i) {
            sum += times(strokes[i]) * pixels[i] * figures[i];
            total += times(strokes[i]) * pixels[i];
        }
        return total > 0 ? sum / total : mean();
    }
    double mean() const {
        return std::inner_product(pixels.begin(), pixels.end(), figures.begin(), 0.0) /
               std::accumulate(pixels.begin(), pixels.end(), 0.0);
    }

    /// Of the mean, by the jackknife: leaving out one stroke at a time.
    double variance() const {
        const double whole = mean();
        const double total = std::accumulate(pixels.begin(), pixels.end(), 0.0);
        double squares = 0;
        for (std::size_t i = 0; i < strokes.size(); ++i) {
            squares += std::pow(pixels[i] * (figures[i] - whole) / (total - pixels[i]), 2);
        }
        return squares * freedom() / (freedom() + 1);
    }
};

/// Empty where a class has too few strokes with a figure.
std::vector<ClassFigures> figuresByClass(const Sampling& sampling, const auto& figureOf) {
    std::vector<ClassFigures> classes(sampling.classes.size());
    const ErrorRule rule = sampling.errorRule();
    for (int index = 0; const Sampling::Stroke& stroke : sampling.strokes) {
        if (const std::optional<double> figure = figureOf(index)) {
            ClassFigures& ofClass = classes[stroke.classIndex];
            ofClass.strokes.push_back(index);
            ofClass.figures.push_back(*figure);
            ofClass.pixels.push_back(stroke.pixels);
            ofClass.spots += stroke.spots;
            ofClass.weight = rule.weightOf(stroke.classIndex);
        }
        ++index;
    }
    const bool tooFew = std::ranges::any_of(
        classes, [](const ClassFigures& one) { return std::ssize(one.strokes) < Sampling::fewestStrokes; });
    return tooFew || classes.size() < 2 ? std::vector<ClassFigures>() : classes;
}

std::optional<double> errorOn(const Tally& tally, int stroke) {
    return tally.tested[stroke] > 0 ? std::optional(tally.wrong[stroke] / tally.tested[stroke])
                                    : std::nullopt;
}

/// Wilson's interval for a class's error, with as many observations as would give its variance if they were
/// independent. Pixels closer together than the gap count for one at most, which settles the case of no
/// errors at all.
std::pair<double, double> errorInterval(const ClassFigures& errors) {
    const double error = errors.mean();
    const double variance = errors.variance();
    const double spread = error * (1 - error);
    const double count = spread < variance * errors.spots ? spread / variance : errors.spots;
    const double reach = std::pow(studentT(errors.freedom()), 2) / count;
    const double centre = (error + reach / 2) / (1 + reach);
    const double half = std::sqrt(reach * (spread + reach / 4)) / (1 + reach);
    return {centre - half, centre + half};
}

} // namespace

Tally chooseInFolds(const Sampling& sampling, std::span<const Tally* const> candidates) {
    Tally chosen(sampling);
    for (std::size_t stroke = 0; stroke < sampling.strokes.size() && !candidates.empty(); ++stroke) {
        const Tally* best = std::ranges::max(
            candidates, {}, [&](const Tally* one) { return one->merit[sampling.strokes[stroke].fold]; });
        chosen.tested[stroke] = best->tested[stroke];
        chosen.wrong[stroke] = best->wrong[stroke];
    }
    return chosen;
}

std::optional<HeldOut> estimateHeldOut(const Sampling& sampling, const Tally& tally) {
    const std::vector<ClassFigures> classes =
        figuresByClass(sampling, [&](int stroke) { return errorOn(tally, stroke); });
    if (classes.empty()) {
        return std::nullopt;
    }
    const auto npcOf = [&](double errors) { return 1 - errors / static_cast<double>(classes.size() - 1); };
    // The classes' intervals are added in squares on each side.
    double errors = 0;
    double below = 0;
    double above = 0;
    for (const ClassFigures& one : classes) {
        const auto [low, high] = errorInterval(one);
        errors += one.weight * one.mean();
        below = std::hypot(below, one.weight * (one.mean() - low));
        above = std::hypot(above, one.weight * (high - one.mean()));
    }
    std::vector<float> replicates;
    for (const std::vector<std::uint16_t>& times : sampling.replicates) {
        double drawn = 0;
        std::ranges::for_each(classes, [&](const ClassFigures& one) {
            drawn += one.weight * one.mean([&](int stroke) { return times[stroke]; });
        });
        replicates.push_back(static_cast<float>(npcOf(drawn)));
    }
    const auto clamped = [&](double sum) { return std::clamp(npcOf(sum), 0.0, 1.0); };
    return HeldOut{.npc = clamped(errors),
                   .low = clamped(errors + above),
                   .high = clamped(errors - below),
                   .replicates = std::make_shared<const std::vector<float>>(std::move(replicates))};
}

std::optional<Gain> estimateGain(const Sampling& sampling, const Tally& of, const Tally& over) {
    const std::vector<ClassFigures> classes = figuresByClass(sampling, [&](int stroke) {
        const auto first = errorOn(of, stroke);
        const auto second = errorOn(over, stroke);
        return first && second ? std::optional(*second - *first) : std::nullopt;
    });
    if (classes.empty()) {
        return std::nullopt;
    }
    double gain = 0;
    double margin = 0;
    for (const ClassFigures& one : classes) {
        gain += one.weight * one.mean();
        margin = std::hypot(margin, one.weight * studentT(one.freedom()) * std::sqrt(one.variance()));
    }
    const auto others = static_cast<double>(classes.size() - 1);
    return Gain{gain / others, (gain - margin) / others, (gain + margin) / others};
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
