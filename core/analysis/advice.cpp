#include "core/analysis/advice.hpp"

#include "core/support/translation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

namespace npc {
namespace {

std::string someOf(const std::vector<std::string>& names) {
    constexpr std::size_t most = 4;
    const std::span first = std::span(names).first(std::min(names.size() - 1, most));
    const std::size_t rest = names.size() - first.size();
    return first.empty() ? names.front()
                         : formatted("{} and {}", fmt::join(first, ", "),
                                     rest == 1 ? names.back() : formatted("{} more", rest));
}

void adviseOnLabels(const Analysis& analysis, const ClassList& classes, std::vector<std::string>& advice) {
    const LabelMap& labels = analysis.labels;
    std::array<cv::Rect, classIdCount> bounds;
    for (const auto& [index, tile] : labels.tiles()) {
        for (const LabelRun& run : *tile) {
            bounds[run.id] |= cv::Rect(run.first, run.y, run.length(), 1) + labels.grid().rect(index).tl();
        }
    }
    std::vector<std::string> few;
    std::vector<std::string> together;
    for (const ClassId id : labels.classes()) {
        constexpr int fewPixels = 200;
        if (labels.pixels(id) < fewPixels) {
            few.push_back(classes.get(id).name);
        } else if (5 * bounds[id].width <= labels.size().width &&
                   5 * bounds[id].height <= labels.size().height) {
            together.push_back(classes.get(id).name);
        }
    }
    if (!few.empty()) {
        advice.push_back(
            formatted("Too few labels of {}: few labels flatter the score. Paint more.", someOf(few)));
    }
    if (!together.empty()) {
        advice.push_back(together.size() == 1
                             ? formatted("All of {} is painted in one spot, so the score speaks for that "
                                         "spot alone. Paint it elsewhere too.",
                                         together.front())
                             : formatted("{} are each painted in one spot, so the score speaks for those "
                                         "spots alone. Paint them elsewhere too.",
                                         someOf(together)));
    }
    const auto best = analysis.bestBand();
    if (const std::string wanted = analysis.sampling ? strokesWanted(*analysis.sampling, classes) : "";
        !wanted.empty()) {
        advice.push_back(wanted);
    }
    const HeldOut* heldOut = best ? analysis.heldOut(*best) : nullptr;
    if (heldOut == nullptr || !advice.empty()) {
        return;
    }
    if (const double npc = analysis.scores[*best]->npc.value(); npc - heldOut->npc > 0.1) {
        advice.push_back(formatted("Too few labels to trust {:.2f}: on strokes that were held out, the "
                                   "best band reaches only {:.2f}. Paint in more places.",
                                   npc, heldOut->npc));
    } else if (heldOut->high - heldOut->low > 0.3) {
        advice.push_back(formatted(
            "The best band's score may be anywhere from {:.2f} to {:.2f}. More separate strokes narrow that.",
            heldOut->low, heldOut->high));
    }
}

void adviseOnPairs(const Analysis& analysis, const ClassList& classes, std::vector<std::string>& advice) {
    std::map<std::pair<ClassId, ClassId>, double> best;
    for (const auto& score : analysis.scores) {
        if (!score) {
            return;
        }
        for (const auto& [pair, npc] : pairScores(score->distributions)) {
            double& highest = best[{pair.first, pair.second}];
            highest = std::max(highest, npc);
        }
    }
    const auto worst = std::ranges::min_element(best, {}, [](const auto& entry) { return entry.second; });
    if (worst != best.end() && worst->second < 0.5) {
        advice.push_back(formatted("{} and {} overlap on every band: no band separates them better than "
                                   "{:.2f}. Check their strokes, or combine bands.",
                                   classes.get(worst->first.first).name,
                                   classes.get(worst->first.second).name, worst->second));
    }
}

/// Overexposure always does harm. Black does so only where classes run together in it, and not as a backdrop.
bool isClipped(const BandScore& score) {
    const ValueSummary& summary = score.counts.summary;
    const int black = score.counts.binning().binOf(summary.extremes.low);
    const auto classes = std::ranges::count_if(
        score.distributions, [black](const Distribution& one) { return one.shares[black] > 0.02; });
    return 50 * std::max(summary.atMaximum, classes > 1 ? summary.atMinimum : 0) > summary.count;
}

void adviseOnBands(const Analysis& analysis, std::span<const BandSource> bands,
                   std::vector<std::string>& advice) {
    std::vector<std::string> constant;
    std::vector<std::string> clipped;
    for (std::size_t i = 0; i < bands.size(); ++i) {
        if (!analysis.scores[i] || bands[i].derivation) {
            continue;
        }
        const ValueSummary& summary = analysis.scores[i]->counts.summary;
        // With few values, one in fifty pixels at an end is nothing unusual.
        const bool manyValues = summary.distinct.empty() || summary.distinct.size() > 32;
        if (summary.extremes.width() == 0) {
            constant.push_back(bands[i].name);
        } else if (manyValues && isClipped(*analysis.scores[i])) {
            clipped.push_back(bands[i].name);
        }
    }
    if (!constant.empty()) {
        advice.push_back(formatted("Constant, and so of no use: {}. Check the capture.", someOf(constant)));
    }
    if (!clipped.empty()) {
        advice.push_back(formatted("{}: {}. Over 2% of the pixels have the lowest or the highest "
                                   "value, and detail there is lost.",
                                   counted(std::ssize(clipped), "Clipped band", "Clipped bands"),
                                   someOf(clipped)));
    }
}

} // namespace

std::string strokesWanted(const Sampling& sampling, const ClassList& classes) {
    std::vector<std::string> wanted;
    for (int index = 0; const ClassId id : sampling.classes) {
        if (const int more = sampling.shortfall(index++); more > 0) {
            wanted.push_back(formatted("{} of {}", more, classes.get(id).name));
        }
    }
    return wanted.empty()
               ? ""
               : formatted("For a held-out score, paint more strokes that do not touch: {}.", someOf(wanted));
}

std::vector<std::string> adviceOn(const Analysis& analysis, const ClassList& classes,
                                  std::span<const BandSource> bands) {
    std::vector<std::string> advice;
    if (analysis.labels.classes().size() >= 2) {
        adviseOnLabels(analysis, classes, advice);
        adviseOnPairs(analysis, classes, advice);
    }
    adviseOnBands(analysis, bands, advice);
    return advice;
}

std::vector<int> bandsTiedForBest(const Analysis& analysis) {
    const HeldOut* leader = nullptr;
    for (const int index : analysis.ranking) {
        const HeldOut* one = analysis.heldOut(index);
        leader = one != nullptr && (leader == nullptr || one->probabilityBest > leader->probabilityBest)
                     ? one
                     : leader;
    }
    // Tied is a band that the likeliest one fails to beat in at least a tenth of the replicates.
    std::vector<int> tied;
    std::ranges::copy_if(analysis.ranking, std::back_inserter(tied), [&](int index) {
        const HeldOut* one = analysis.heldOut(index);
        std::size_t unbeaten = 0;
        for (std::size_t i = 0; one != nullptr && i < one->replicates->size(); ++i) {
            unbeaten += (*one->replicates)[i] >= (*leader->replicates)[i] ? 1 : 0;
        }
        return 10 * unbeaten >= Sampling::replicateCount;
    });
    return tied;
}

} // namespace npc
