#pragma once

#include "core/raster/pyramid.hpp"

#include <mutex>
#include <unordered_map>

namespace npc {

/// Where a band's tiles come from. Safe on any thread. The tiles are shared: never write to one.
class TileSource {
public:
    virtual ~TileSource() = default;
    virtual cv::Mat read(TileAddress tile) const = 0;
};

/// A TileSource that is filled once, before it is read.
class TileStore : public TileSource {
public:
    /// `values` may be a window of a larger image, and is not kept.
    virtual void write(TileAddress tile, const cv::Mat& values) = 0;
};

class MemoryTileStore final : public TileStore {
public:
    explicit MemoryTileStore(cv::Size size) : layout_(size) {}

    cv::Mat read(TileAddress tile) const override;
    void write(TileAddress tile, const cv::Mat& values) override;

private:
    PyramidLayout layout_;
    std::mutex mutex_;
    std::unordered_map<std::int64_t, cv::Mat> tiles_;
};

} // namespace npc
