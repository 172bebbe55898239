#include "core/raster/band_builder.hpp"

namespace npc {

BandBuilder::BandBuilder(cv::Size size, const SampleFormat& format, std::shared_ptr<TileStore> store)
    : layout_(size), format_(format), store_(std::move(store)),
      summariser_(Summariser::create(format, size)) {}

void BandBuilder::add(cv::Rect area, const cv::Mat& values) {
    summariser_->add(values);
    const TileGrid& grid = layout_.grid(0);
    for (const int index : grid.touching(area)) {
        const cv::Mat tile = values(grid.rect(index) - area.tl());
        store_->write({0, Reduction::Sample, index}, tile);
        reduce({0, Reduction::Mean, index}, tile);
        reduce({0, Reduction::Sample, index}, tile);
    }
}

void BandBuilder::reduce(TileAddress tile, const cv::Mat& values) {
    if (tile.level + 1 == layout_.levelCount()) {
        return;
    }
    const cv::Rect rect = layout_.grid(tile.level).rect(tile.index);
    const cv::Rect half(rect.x / 2, rect.y / 2, (rect.width + 1) / 2, (rect.height + 1) / 2);
    const TileGrid& above = layout_.grid(tile.level + 1);
    const TileAddress parent{tile.level + 1, tile.reduction, above.indexAt(half.tl())};
    const cv::Rect parentRect = above.rect(parent.index);

    std::unique_lock lock(mutex_);
    Waiting& waiting = waiting_[layout_.offset(parent)];
    if (waiting.values.empty()) {
        waiting = {cv::Mat(parentRect.size(), values.type()), parentRect.area()};
    }
    const cv::Mat parentValues = waiting.values;
    lock.unlock();
    halve(values, tile.reduction, parentValues(half - parentRect.tl()), format_.noData);
    lock.lock();
    waiting.missingPixels -= half.area();
    if (waiting.missingPixels == 0) {
        waiting_.erase(layout_.offset(parent));
        lock.unlock();
        store_->write(parent, parentValues);
        reduce(parent, parentValues);
    }
}

BandPtr BandBuilder::finish() {
    return std::make_shared<const Band>(layout_.grid(0).size(), format_, summariser_->finish(), store_);
}

} // namespace npc
