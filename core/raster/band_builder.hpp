#pragma once

#include "core/raster/band.hpp"
#include "core/raster/summariser.hpp"

#include <map>

namespace npc {

/// Fills a TileStore with a band and its pyramids as the pixels stream past. Only the tiles that
/// still wait for a part of their area stay in memory.
class BandBuilder {
public:
    BandBuilder(cv::Size size, const SampleFormat& format, std::shared_ptr<TileStore> store);

    /// `area` is made of whole tiles. Blocks may come in any order and from any thread.
    void add(cv::Rect area, const cv::Mat& values);
    BandPtr finish();

private:
    struct Waiting {
        cv::Mat values;
        int missingPixels = 0;
    };

    void reduce(TileAddress tile, const cv::Mat& values);

    PyramidLayout layout_;
    SampleFormat format_;
    std::shared_ptr<TileStore> store_;
    std::unique_ptr<Summariser> summariser_;
    std::mutex mutex_;
    std::map<std::int64_t, Waiting> waiting_;
};

} // namespace npc
