#include "core/analysis/band_counts.hpp"

#include <algorithm>
#include <array>

namespace npc {
namespace {

std::vector<double> distinctValues(const cv::Mat& values, const SampleFormat& format) {
    std::vector<double> distinct;
    visitDepth(format.depth(), [&]<typename Sample>(Sample) {
        std::copy_if(values.ptr<Sample>(), values.ptr<Sample>() + values.total(),
                     std::back_inserter(distinct), [&](double value) { return format.isValid(value); });
    });
    std::ranges::sort(distinct);
    distinct.erase(std::ranges::unique(distinct).begin(), distinct.end());
    return distinct;
}

} // namespace

BandCounts countLabels(const SampleFormat& format, const ValueSummary& summary, const cv::Mat& values,
                       const LabelMap& labels, const BinSettings& method) {
    std::optional<Binning> binning = chooseBinning(summary, method);
    if (!binning) {
        binning = Binning::aroundValues(distinctValues(values, format));
    }
    BandCounts counts{format, summary, std::make_shared<const BinMapper>(*binning, format, summary),
                      ClassHistograms(binning->size())};
    std::array<int, tileSide> buffer{};
    int done = 0;
    for (const LabelMap::Entry& entry : labels.tiles()) {
        for (const LabelRun& run : *entry.tile) {
            const std::span bins = std::span(buffer).first(run.length());
            counts.mapper->map(values.ptr(0, done), bins);
            counts.histograms.add(run.id, bins);
            done += run.length();
        }
    }
    return counts;
}

Relabelling::Relabelling(const LabelEdit& edit) {
    for (const TileChange& tile : edit) {
        std::vector<Change> changes;
        compareRuns(runsOf(tile.before), runsOf(tile.after), [&](LabelRun before, ClassId after) {
            if (before.id != after) {
                changes.push_back({before, after});
            }
        });
        tiles_.emplace_back(tile.index, std::move(changes));
    }
}

void Relabelling::applyTo(BandCounts& counts, const Band& band, const Job& job) const {
    std::array<int, tileSide> buffer{};
    for (const auto& [index, changes] : tiles_) {
        job.throwIfCancelled();
        const cv::Mat values = band.tile({.index = index});
        for (const auto& [run, after] : changes) {
            const std::span bins = std::span(buffer).first(run.length());
            counts.mapper->map(values.ptr(run.y, run.first), bins);
            counts.histograms.remove(run.id, bins);
            counts.histograms.add(after, bins);
        }
    }
}

} // namespace npc
