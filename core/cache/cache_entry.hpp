#pragma once

#include "core/raster/band.hpp"
#include "core/support/system.hpp"

namespace npc {

/// One band's pyramid in one file. It gets its final name only when it is whole and on the disk, and
/// is locked while it lives, which tells other processes not to evict it.
class CacheEntry final : public TileStore {
public:
    static constexpr const char* wholeExtension = ".npctiles";
    static constexpr const char* partExtension = ".npcpart";

    static std::uint64_t bytesFor(cv::Size size, int depth);

    /// Starts an entry that is to become `file`. Throws if there is no room.
    static std::shared_ptr<CacheEntry> create(const Path& file, cv::Size size, int depth);
    /// Null unless `file` is a whole entry of this size and format.
    static BandPtr open(const Path& file, cv::Size size, const SampleFormat& format);

    CacheEntry(const Path& file, File::Mode mode, cv::Size size, int depth);
    ~CacheEntry() override;

    cv::Mat read(TileAddress tile) const override;
    void write(TileAddress tile, const cv::Mat& values) override;

    /// Offers the finished entry to later runs. It stays readable here even if that fails.
    void publish(const ValueSummary& summary);

private:
    std::uint64_t positionOf(TileAddress tile) const;

    File file_;
    Path unfinished_; ///< Its name until it is published.
    PyramidLayout layout_;
    int depth_;
};

} // namespace npc
