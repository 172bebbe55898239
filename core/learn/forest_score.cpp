#include "core/learn/forest_score.hpp"

#include "core/analysis/places.hpp"
#include "core/learn/sites.hpp"
#include "core/learn/training.hpp"

#include <algorithm>

namespace npc {
namespace {

/// Finds the patch of a labelled pixel.
class PatchFinder {
public:
    explicit PatchFinder(const Sampling& sampling) : pieces_(sampling.pieces) {
        for (std::int64_t end = 0; const Sampling::Piece& piece : pieces_) {
            end += piece.length;
            ends_.push_back(end);
        }
    }

    /// `order` is how many labelled pixels come before it. -1 where it takes no part.
    int operator()(std::int64_t order) const {
        return pieces_[std::ranges::upper_bound(ends_, order) - ends_.begin()].patch;
    }

private:
    std::span<const Sampling::Piece> pieces_;
    std::vector<std::int64_t> ends_;
};

/// Without the pixels that are `dropped`, which is told how many labelled ones come before each.
LabelMap labelsWithout(const LabelMap& labels, const std::function<bool(std::int64_t order)>& dropped) {
    LabelMap kept(labels.size());
    std::int64_t order = 0;
    for (const auto& [index, tile] : labels.tiles()) {
        LabelRuns runs;
        for (const LabelRun& run : *tile) {
            for (int x = run.first; x <= run.last; ++x) {
                const auto column = static_cast<std::uint8_t>(x);
                appendRun(runs, {run.y, column, column, dropped(order++) ? noClass : run.id});
            }
        }
        kept.setTile(index, makeTile(std::move(runs)));
    }
    return kept;
}

struct Verdict {
    int patch;
    ClassId painted;
    ClassId found;
};

/// Takes each other class for the one of the pair that more often ends in it, as the paper does with a value.
ClassMapping asOneOf(ClassPair pair, const std::vector<Verdict>& verdicts) {
    const auto firsts = static_cast<double>(std::ranges::count(verdicts, pair.first, &Verdict::painted));
    const double seconds = static_cast<double>(verdicts.size()) - firsts;
    std::array<double, classIdCount> lead{};
    for (const Verdict& verdict : verdicts) {
        lead[verdict.found] += verdict.painted == pair.first ? 1 / firsts : -1 / seconds;
    }
    ClassMapping mapping = identityMapping();
    for (ClassId& id : mapping) {
        if (!pair.contains(id)) {
            id = lead[id] >= 0 ? pair.first : pair.second;
        }
    }
    return mapping;
}

} // namespace

std::optional<HeldOut> heldOutOfForest(const BandStack& stack, const LabelMap& labels, const Method& method,
                                       const Job& job) {
    const Sampling sampling = findPlaces(labels, method.pair).sampling;
    if (!sampling.sufficient()) {
        return std::nullopt;
    }
    const PatchFinder patchOf(sampling);
    const Sites labelled = labelledSites(stack, labels, affordableSites(160, stack), 16000);
    std::vector<Verdict> verdicts;
    for (int fold = 0; fold < Sampling::foldCount; ++fold) {
        const auto isHeld = [&](std::int64_t order) {
            return patchOf(order) >= 0 && sampling.foldOf(patchOf(order)) == fold;
        };
        const Job stage = job.part(1.0 * fold / Sampling::foldCount, (fold + 1.0) / Sampling::foldCount);
        const ForestRule without = learnForest(stack, labelsWithout(labels, isHeld), method, stage);
        const Sites held =
            selectPixels(labelled, [&](const SitePixel& pixel) { return isHeld(pixel.order); });
        std::vector<cv::Mat1b> found(held.size());
        parallelFor(static_cast<int>(held.size()), job.silent(),
                    [&](int site) { found[site] = without.classify(stack, held[site].bounds); });
        for (std::size_t site = 0; site < held.size(); ++site) {
            for (const SitePixel& pixel : held[site].pixels) {
                verdicts.push_back(
                    {patchOf(pixel.order), pixel.id, found[site](pixel.position - held[site].bounds.tl())});
            }
        }
    }
    const ClassMapping meaning = method.pair ? asOneOf(*method.pair, verdicts) : identityMapping();
    Tally tally(sampling);
    for (const Verdict& verdict : verdicts) {
        ++tally.pixels[verdict.patch];
        tally.wrongHeldOut[verdict.patch] += meaning[verdict.found] != verdict.painted ? 1 : 0;
    }
    // A forest learns any labels by heart, so its fitted errors say nothing of what the page allows.
    tally.wrongFitted = tally.wrongHeldOut;
    return estimateHeldOut(sampling, tally);
}

} // namespace npc
