#include "core/raster/recent_tiles.hpp"

#include "core/support/system.hpp"

#include <atomic>

namespace npc {
namespace {

std::size_t bytesOf(const cv::Mat& tile) {
    return tile.total() * tile.elemSize();
}

} // namespace

RecentTiles& RecentTiles::shared() {
    static RecentTiles tiles(std::size_t{192} << 20);
    return tiles;
}

cv::Mat RecentTiles::get(const void* owner, std::int64_t key, const std::function<cv::Mat()>& load) {
    const Key wanted{reinterpret_cast<std::uintptr_t>(owner), key};
    std::unique_lock lock(mutex_);
    // Some tiles take long to work out, and neighbours ask for the same ones.
    loaded_.wait(lock, [&] { return !loading_.contains(wanted); });
    if (const auto found = index_.find(wanted); found != index_.end()) {
        newestFirst_.splice(newestFirst_.begin(), newestFirst_, found->second);
        return found->second->second;
    }
    loading_.insert(wanted);
    const auto finish = [&] {
        lock.lock();
        loading_.erase(wanted);
        loaded_.notify_all();
    };
    // The next page's tiles may be loaded by other threads, into other heaps. Trimming them takes a while, so
    // it falls to one who loads: tiles may be forgotten on the window's thread.
    const bool trims = forgotten_ > budget_ / 4;
    forgotten_ = trims ? 0 : forgotten_;
    lock.unlock();
    if (trims) {
        releaseFreeMemory();
    }
    cv::Mat tile;
    try {
        tile = load();
    } catch (...) {
        finish();
        throw;
    }
    finish();
    newestFirst_.emplace_front(wanted, tile);
    index_[wanted] = newestFirst_.begin();
    bytes_ += bytesOf(tile);
    while (bytes_ > budget_) {
        drop(std::prev(newestFirst_.end()));
    }
    return tile;
}

cv::Mat RecentTiles::roomFor(cv::Size size, int type) {
    cv::Mat room;
    if (const std::scoped_lock lock(mutex_);
        !newestFirst_.empty() &&
        bytes_ + size.area() * static_cast<std::size_t>(CV_ELEM_SIZE(type)) > budget_) {
        room = newestFirst_.back().second;
        drop(std::prev(newestFirst_.end()));
    }
    if (room.u != nullptr && (std::atomic_ref(room.u->refcount).load() != 1 || !room.isContinuous())) {
        room.release();
    }
    room.create(size, type);
    return room;
}

void RecentTiles::setBudget(std::size_t bytes) {
    const std::scoped_lock lock(mutex_);
    budget_ = bytes;
}

void RecentTiles::forget(const void* owner) {
    const auto address = reinterpret_cast<std::uintptr_t>(owner);
    const std::scoped_lock lock(mutex_);
    for (auto next = index_.lower_bound({address, 0});
         next != index_.end() && next->first.first == address;) {
        forgotten_ += bytesOf(next->second->second);
        drop((next++)->second);
    }
}

std::size_t RecentTiles::bytes() const {
    const std::scoped_lock lock(mutex_);
    return bytes_;
}

void RecentTiles::drop(Entries::iterator entry) {
    bytes_ -= bytesOf(entry->second);
    index_.erase(entry->first);
    newestFirst_.erase(entry);
}

} // namespace npc
