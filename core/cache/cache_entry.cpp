#include "core/cache/cache_entry.hpp"

#include "core/raster/recent_tiles.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/error.hpp"

#include <zlib.h>

#include <algorithm>
#include <array>
#include <cstddef>

namespace npc {
namespace {

namespace fs = std::filesystem;

constexpr std::uint64_t headerBytes = 4096;

/// In this machine's own byte order: a cache is not for exchange.
struct Header {
    std::uint64_t count;
    std::uint64_t atMinimum;
    std::uint64_t atMaximum;
    ValueRange extremes;
    ValueRange trimmed;
    double mean;
    std::uint64_t distinctCount;
    std::array<double, ValueSummary::mostDistinct> distinct;
    std::uint64_t checksum;

    std::uint64_t expectedChecksum() const {
        return crc32(1, reinterpret_cast<const Bytef*>(this), offsetof(Header, checksum));
    }
};
static_assert(sizeof(Header) <= headerBytes);

} // namespace

std::uint64_t CacheEntry::bytesFor(cv::Size size, int depth) {
    return headerBytes + PyramidLayout(size).sampleCount() * CV_ELEM_SIZE(depth);
}

std::shared_ptr<CacheEntry> CacheEntry::create(const Path& file, cv::Size size, int depth) {
    const Path part = Path(file).replace_extension("." + randomToken() + partExtension);
    auto entry = std::make_shared<CacheEntry>(part, File::Mode::CreateNew, size, depth);
    entry->unfinished_ = part;
    entry->file_.reserve(bytesFor(size, depth));
    return entry;
}

BandPtr CacheEntry::open(const Path& file, cv::Size size, const SampleFormat& format) {
    try {
        const auto entry = std::make_shared<CacheEntry>(file, File::Mode::Read, size, format.depth());
        Header header{};
        entry->file_.read(0, &header, sizeof(header));
        if (entry->file_.size() != bytesFor(size, format.depth()) ||
            header.checksum != header.expectedChecksum() || header.distinctCount > header.distinct.size()) {
            return nullptr;
        }
        std::error_code ignored;
        fs::last_write_time(file, fs::file_time_type::clock::now(), ignored);
        ValueSummary summary{header.count,
                             header.extremes,
                             header.trimmed,
                             header.mean,
                             header.atMinimum,
                             header.atMaximum,
                             {header.distinct.begin(), header.distinct.begin() + header.distinctCount}};
        return std::make_shared<const Band>(size, format, std::move(summary), entry);
    } catch (const FileError&) {
        return nullptr;
    }
}

CacheEntry::CacheEntry(const Path& file, File::Mode mode, cv::Size size, int depth)
    : file_(file, mode), layout_(size), depth_(depth) {
    // If an evictor holds it just now, the file loses its name but stays readable through this handle.
    file_.tryLock(File::Lock::Shared);
}

CacheEntry::~CacheEntry() {
    RecentTiles::shared().forget(this);
    std::error_code ignored;
    fs::remove(unfinished_, ignored);
}

std::uint64_t CacheEntry::positionOf(TileAddress tile) const {
    return headerBytes + layout_.offset(tile) * CV_ELEM_SIZE(depth_);
}

cv::Mat CacheEntry::read(TileAddress tile) const {
    return RecentTiles::shared().get(this, layout_.offset(tile), [&] {
        cv::Mat values =
            RecentTiles::shared().roomFor(layout_.grid(tile.level).rect(tile.index).size(), depth_);
        file_.read(positionOf(tile), values.data, values.total() * values.elemSize());
        return values;
    });
}

void CacheEntry::write(TileAddress tile, const cv::Mat& values) {
    const cv::Mat whole = values.isContinuous() ? values : values.clone();
    file_.write(positionOf(tile), whole.data, whole.total() * whole.elemSize());
}

void CacheEntry::publish(const ValueSummary& summary) {
    Header header{summary.count,
                  summary.atMinimum,
                  summary.atMaximum,
                  summary.extremes,
                  summary.trimmed,
                  summary.mean,
                  summary.distinct.size(),
                  {},
                  0};
    std::ranges::copy(summary.distinct, header.distinct.begin());
    header.checksum = header.expectedChecksum();
    try {
        file_.write(0, &header, sizeof(header));
        file_.sync();
    } catch (const FileError&) {
        return;
    }
    std::error_code error;
    fs::rename(unfinished_, Path(unfinished_).replace_extension().replace_extension(wholeExtension), error);
}

} // namespace npc
