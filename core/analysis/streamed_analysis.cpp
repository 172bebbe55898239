#include "core/analysis/streamed_analysis.hpp"

#include "core/analysis/labelled_values.hpp"
#include "core/analysis/strokes.hpp"
#include "core/formats/band_batches.hpp"
#include "core/raster/summariser.hpp"

namespace npc {

Analysis analyseFiles(const PageSource& page, const LabelMap& allLabels, const Method& method,
                      const Job& job) {
    const cv::Rect region = method.regionOf(page.size());
    const LabelMap labels = allLabels.within(region);
    const std::size_t count = page.bands.size();
    Analysis analysis{labels, method, {count, nullptr}, {count, nullptr}, {}};
    const std::vector<BandBatch> batches = batchesOf(page.bands, labels.labelledPixels());
    const auto sampling = std::make_shared<const Sampling>(findStrokes(labels, method.aim()).sampling);
    std::vector<BandStatistics> statistics(count);
    const int threadsEach = std::max(1, coreCount() / static_cast<int>(batches.size()));
    parallelFor(static_cast<int>(batches.size()), job, [&](int number) {
        const BandBatch& batch = batches[number];
        const SampleFormat format = batch.plane->format();
        std::vector<std::unique_ptr<Summariser>> summarisers;
        std::vector<LabelledValues> labelled;
        for (std::size_t i = 0; i < batch.bands.size(); ++i) {
            summarisers.push_back(Summariser::create(format, page.size()));
            labelled.emplace_back(labels, format.depth());
        }
        const auto take = [&](std::size_t i, cv::Rect area, const cv::Mat& values) {
            if (const cv::Rect inside = area & region; !inside.empty()) {
                summarisers[i]->add(values(inside - area.tl()));
            }
            labelled[i].add(area, values);
        };
        batch.read(take, job.silent(), threadsEach);
        for (std::size_t i = 0; i < batch.bands.size(); ++i) {
            BandCounts counts =
                countLabels(format, summarisers[i]->finish(), labelled[i].values(), labels, method.bins);
            statistics[batch.bands[i]] =
                statisticsOf(labelled[i].values(), counts, labels, *sampling, method);
            analysis.scores[batch.bands[i]] = std::make_shared<const BandScore>(std::move(counts), method);
        }
    });
    analysis.setStatistics(std::move(statistics), sampling);
    return analysis;
}

} // namespace npc
