#include "core/cache/band_cache.hpp"

#include "core/support/atomic_file.hpp"
#include "core/support/error.hpp"
#include "core/support/sha256.hpp"
#include "core/support/translation.hpp"
#include "core/support/version.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace npc {
namespace {

namespace fs = std::filesystem;

struct Listed {
    Path file;
    std::uint64_t bytes = 0;
    fs::file_time_type lastUsed;
};

std::vector<Listed> oldestFirst(const Path& folder) {
    std::vector<Listed> entries;
    std::error_code error;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
        const Path extension = entry.path().extension();
        if (extension == CacheEntry::wholeExtension || extension == CacheEntry::partExtension) {
            const std::uint64_t bytes = entry.file_size(error);
            if (!error) {
                entries.push_back({entry.path(), bytes, entry.last_write_time(error)});
            }
        }
    }
    std::ranges::sort(entries, {}, &Listed::lastUsed);
    return entries;
}

std::uint64_t totalOf(const std::vector<Listed>& entries) {
    std::uint64_t total = 0;
    for (const Listed& entry : entries) {
        total += entry.bytes;
    }
    return total;
}

bool removeUnlessInUse(const Path& file) {
    try {
        const File handle(file, File::Mode::ReadAndWrite);
        const File::Locking locking = handle.tryLock(File::Lock::Exclusive);
        std::error_code ignored;
        // Without locks only age tells: an entry is touched whenever it is opened.
        const bool unused = locking == File::Locking::Unsupported
                                ? fs::last_write_time(file, ignored) <
                                      fs::file_time_type::clock::now() - std::chrono::hours(24)
                                : locking == File::Locking::Taken;
        return unused && fs::remove(file, ignored);
    } catch (const FileError&) {
        return false;
    }
}

std::uint64_t lessOrZero(std::uint64_t amount, std::uint64_t taken) {
    return amount > taken ? amount - taken : 0;
}

} // namespace

Path BandCache::fileFor(const BandSource& source) const {
    const ImagePlane& plane = *source.plane;
    // The program's version is part of the key, so that a mended decoder is not hidden by old entries.
    const std::string identity = fmt::format(
        "{}|{}|{}|{}|{}|{}", programVersion(), toUtf8(plane.file.filename()), fileIdentity(plane.file),
        plane.header.empty() ? "" : fileIdentity(plane.header), plane.number, source.channel);
    return settings_.folder / (sha256(identity).substr(0, 32) + CacheEntry::wholeExtension);
}

BandPtr BandCache::find(const BandSource& source) const {
    return CacheEntry::open(fileFor(source), source.size(), source.format());
}

std::shared_ptr<CacheEntry> BandCache::create(const BandSource& source) const {
    createFolder(settings_.folder);
    const std::uint64_t needed = CacheEntry::bytesFor(source.size(), source.format().depth());
    // The cache must not take the last of a disk that labels are saved on.
    constexpr std::uint64_t keptFree = std::uint64_t{256} << 20;
    std::error_code ignored;
    const auto freeBytes = [&] {
        return lessOrZero(fs::space(settings_.folder, ignored).available, keptFree);
    };
    const std::uint64_t room =
        std::min(settings_.capacity, bytesUsed() + std::min(freeBytes(), settings_.capacity));
    shrinkTo(lessOrZero(room, needed));
    if (freeBytes() < needed) {
        throw FileError(settings_.folder, translated("the disk is full"));
    }
    return CacheEntry::create(fileFor(source), source.size(), source.format().depth());
}

std::uint64_t BandCache::bytesUsed() const {
    return totalOf(oldestFirst(settings_.folder));
}

void BandCache::shrinkTo(std::uint64_t bytes) const {
    std::vector<Listed> entries = oldestFirst(settings_.folder);
    std::erase_if(entries, [](const Listed& entry) {
        return entry.file.extension() == CacheEntry::partExtension && removeUnlessInUse(entry.file);
    });
    std::uint64_t total = totalOf(entries);
    for (const Listed& entry : entries) {
        if (total > bytes && removeUnlessInUse(entry.file)) {
            total -= entry.bytes;
        }
    }
}

} // namespace npc
