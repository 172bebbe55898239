#include "core/raster/tile_store.hpp"

namespace npc {

cv::Mat MemoryTileStore::read(TileAddress tile) const {
    return tiles_.at(layout_.offset(tile));
}

void MemoryTileStore::write(TileAddress tile, const cv::Mat& values) {
    cv::Mat copy = values.clone();
    const std::scoped_lock lock(mutex_);
    tiles_[layout_.offset(tile)] = std::move(copy);
}

} // namespace npc
