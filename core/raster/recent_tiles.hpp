#pragma once

#include <opencv2/core/mat.hpp>

#include <condition_variable>
#include <cstdint>
#include <functional>
#include <list>
#include <map>
#include <mutex>
#include <set>

namespace npc {

/// Keeps the tiles used last in memory, up to a fixed number of bytes whatever the page's size.
class RecentTiles {
public:
    explicit RecentTiles(std::size_t budget) : budget_(budget) {}

    /// The one that all bands of the process share.
    static RecentTiles& shared();

    /// The tile that `owner` knows as `key`, from memory or else from `load`.
    cv::Mat get(const void* owner, std::int64_t key, const std::function<cv::Mat()>& load);
    /// Memory for a tile that is about to be loaded: that of the one it will displace, if nobody holds that.
    /// Fresh memory costs as much as the reading, and each thread's heap would grow to the whole budget.
    cv::Mat roomFor(cv::Size size, int type);
    void setBudget(std::size_t bytes);
    /// An owner calls this before it ends, since another may take its address.
    void forget(const void* owner);
    std::size_t bytes() const;

private:
    using Key = std::pair<std::uintptr_t, std::int64_t>;
    using Entries = std::list<std::pair<Key, cv::Mat>>;

    void drop(Entries::iterator entry);

    std::size_t budget_;
    mutable std::mutex mutex_;
    std::condition_variable loaded_;
    std::set<Key> loading_;
    std::size_t bytes_ = 0;
    std::size_t forgotten_ = 0;
    Entries newestFirst_;
    std::map<Key, Entries::iterator> index_;
};

} // namespace npc
