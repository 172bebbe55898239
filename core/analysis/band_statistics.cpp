#include "core/analysis/band_statistics.hpp"

namespace npc {

std::vector<ClassSpread> spreadsOf(const cv::Mat& values, const BandCounts& counts, const LabelMap& labels) {
    // Sums are taken about the band's mean, or large values would drown their own spread.
    const double centre = counts.summary.mean;
    std::array<cv::Vec2d, classIdCount> sums{};
    visitDepth(counts.format.depth(), [&]<typename Sample>(Sample) {
        const auto* next = values.ptr<Sample>();
        for (const LabelMap::Entry& entry : labels.tiles()) {
            for (const LabelRun& run : *entry.tile) {
                for (const double value : std::span(std::exchange(next, next + run.length()), run.length())) {
                    const double offset = counts.format.isValid(value) ? value - centre : 0;
                    sums[run.id] += cv::Vec2d(offset, offset * offset);
                }
            }
        }
    });
    std::vector<ClassSpread> spreads;
    for (const ClassId id : counts.histograms.classes()) {
        const cv::Vec2d means = sums[id] / static_cast<double>(counts.histograms.total(id));
        spreads.push_back({id, centre + means[0], std::sqrt(std::max(0.0, means[1] - means[0] * means[0]))});
    }
    return spreads;
}

void testBand(const StrokeHistograms& histograms, const Method& method, const Fold& fold) {
    histograms.test(fold.number(),
                    [&](int patch, double tested, double wrong) { fold.record(patch, tested, wrong); });
    fold.setMerit(method.rankByHeldOut ? histograms.heldOutNpcWithout(fold.number())
                                       : histograms.npcWithout(fold.number(), method.smooth));
}

BandStatistics statisticsOf(const cv::Mat& values, const BandCounts& counts, const LabelMap& labels,
                            const Sampling& sampling, const Method& method, const FoldRefit& refit) {
    BandStatistics statistics{{}, spreadsOf(values, counts, labels)};
    if (!sampling.sufficient()) {
        return statistics;
    }
    const StrokeHistograms histograms(sampling, counts.binning(), [&](int start, std::span<int> bins) {
        counts.mapper->map(values.ptr(0, start), bins);
    });
    Tally tally = crossValidate(sampling, {}, [&](const Fold& fold) { testBand(histograms, method, fold); });
    statistics.heldOut = estimateHeldOut(sampling, tally);
    if (refit && statistics.heldOut) {
        tally = crossValidate(sampling, {}, refit);
        // A new fit may well beat a band that was fitted to other labels, and says nothing for that band.
        if (const auto refitted = estimateHeldOut(sampling, tally);
            !refitted || refitted->npc <= statistics.heldOut->npc) {
            statistics.heldOut = refitted;
        }
    }
    if (statistics.heldOut) {
        statistics.heldOut->chance = histograms.chanceLevel(method.smooth);
        statistics.tally = std::make_shared<const Tally>(std::move(tally));
    }
    return statistics;
}

} // namespace npc
