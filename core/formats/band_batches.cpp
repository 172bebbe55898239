#include "core/formats/band_batches.hpp"

#include "core/formats/plane_reader.hpp"
#include "core/raster/tile_grid.hpp"

#include <map>

namespace npc {

void BandBatch::read(const std::function<void(std::size_t, cv::Rect, const cv::Mat&)>& take, const Job& job,
                     int threads) const {
    const auto visit = [&](cv::Rect area, const std::vector<cv::Mat>& values) {
        for (std::size_t i = 0; i < values.size(); ++i) {
            take(i, area, values[i]);
        }
        return true;
    };
    readPlane(*plane, channels, visit, job, threads);
}

std::vector<BandBatch> batchesOf(std::span<const BandSource> bands, std::int64_t extraSamples) {
    constexpr std::int64_t budget = std::int64_t{48} << 20;
    constexpr std::int64_t summaryBytes = std::int64_t{256} << 10;
    std::vector<BandBatch> batches;
    std::map<const ImagePlane*, std::size_t> open;
    for (int index = 0; index < static_cast<int>(bands.size()); ++index) {
        const BandSource& band = bands[index];
        const std::int64_t samples =
            pixelCount(TileGrid(band.plane->storedSize).strip(0).size()) + extraSamples;
        const std::int64_t bytes = samples * CV_ELEM_SIZE(band.format().depth()) + summaryBytes;
        const auto last = open.find(band.plane.get());
        if (last == open.end() || std::ssize(batches[last->second].bands) * bytes + bytes > budget) {
            open[band.plane.get()] = batches.size();
            batches.push_back({band.plane, {}, {}});
        }
        BandBatch& batch = batches[open[band.plane.get()]];
        batch.bands.push_back(index);
        batch.channels.push_back(band.channel);
    }
    return batches;
}

} // namespace npc
