#include "core/view/source_preview.hpp"

#include "core/formats/band_batches.hpp"
#include "core/support/error.hpp"
#include "core/view/stretch.hpp"

#include <cstring>

namespace npc {

void previewSources(std::span<const BandSource> sources, cv::Size box,
                    const std::function<void(int, const cv::Mat&)>& show, const Job& job) {
    for (const BandBatch& batch : batchesOf(sources)) {
        const cv::Size size = batch.plane->size();
        const SampleFormat format = batch.plane->format();
        // A few samples to each thumbnail pixel, to be averaged.
        const int step = std::max({1, size.width / (3 * box.width), size.height / (3 * box.height)});
        const auto sampled = [step](int length) { return (length + step - 1) / step; };
        std::vector<cv::Mat> samples(batch.bands.size());
        const auto take = [&](std::size_t i, cv::Rect area, const cv::Mat& values) {
            samples[i].create(sampled(size.height), sampled(size.width), format.depth());
            for (int y = sampled(area.y); y < sampled(area.br().y); ++y) {
                for (int x = sampled(area.x); x < sampled(area.br().x); ++x) {
                    std::memcpy(samples[i].ptr(y, x), values.ptr(y * step - area.y, x * step - area.x),
                                values.elemSize());
                }
            }
        };
        try {
            batch.read(take, job.silent(), 1);
        } catch (const FileError&) {
            continue;
        }
        for (std::size_t i = 0; i < samples.size(); ++i) {
            show(batch.bands[i], thumbnailOf(*Band::fromImage(samples[i], format.noData), box));
        }
    }
}

} // namespace npc
