#include "core/learn/forest_score.hpp"

#include "core/analysis/strokes.hpp"
#include "core/analysis/validation.hpp"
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

/// The pixels that are `wanted`, which is told how many labelled ones come before each.
LabelMap labelsWhere(const LabelMap& labels, const std::function<bool(std::int64_t order)>& wanted) {
    LabelMap kept(labels.size());
    std::int64_t order = 0;
    for (const auto& [index, tile] : labels.tiles()) {
        LabelRuns runs;
        for (const LabelRun& run : *tile) {
            for (int x = run.first; x <= run.last; ++x) {
                const auto column = static_cast<std::uint8_t>(x);
                appendRun(runs, {run.y, column, column, wanted(order++) ? run.id : noClass});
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
    const Sampling sampling = findStrokes(labels, method.aim()).sampling;
    if (!sampling.sufficient()) {
        return std::nullopt;
    }
    const PatchFinder patchOf(sampling);
    const Sites labelled = labelledSites(stack, labels, affordableSites(160, stack), 16000);
    std::array<std::vector<Verdict>, Sampling::foldCount> verdicts;
    const auto record = [&](const Fold& fold, const ClassMapping& meaning) {
        for (const Verdict& verdict : verdicts[fold.number()]) {
            const bool wrong = ErrorRule{0, method.reveal}.isError(verdict.painted, meaning[verdict.found]);
            fold.record(verdict.patch, 1, wrong ? 1 : 0);
        }
    };
    const Tally tally = crossValidate(sampling, job, [&](const Fold& fold) {
        const LabelMap learnt =
            labelsWhere(labels, [&](std::int64_t order) { return fold.learns(patchOf(order)); });
        const Sites tested =
            selectPixels(labelled, [&](const SitePixel& pixel) { return fold.tests(patchOf(pixel.order)); });
        if (tested.empty() || learnt.labelledPixels() == 0) {
            return;
        }
        const ForestRule rule = learnForest(stack, learnt, method, job.silent());
        for (const Site& site : tested) {
            job.throwIfCancelled();
            const cv::Mat1b found = rule.classify(stack, site.bounds);
            for (const SitePixel& pixel : site.pixels) {
                verdicts[fold.number()].push_back(
                    {patchOf(pixel.order), pixel.id, found(pixel.position - site.bounds.tl())});
            }
        }
        record(fold, identityMapping());
    });
    if (!method.pair) {
        return estimateHeldOut(sampling, tally);
    }
    // What a third class stands for is learnt from the verdicts of the other folds.
    return estimateHeldOut(sampling, crossValidate(sampling, job.silent(), [&](const Fold& fold) {
                               std::vector<Verdict> others;
                               for (const std::vector<Verdict>& ofFold : verdicts) {
                                   std::ranges::copy_if(
                                       ofFold, std::back_inserter(others),
                                       [&](const Verdict& one) { return fold.learns(one.patch); });
                               }
                               record(fold, asOneOf(*method.pair, others));
                           }));
}

} // namespace npc
