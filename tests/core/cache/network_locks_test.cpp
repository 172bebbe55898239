#include "core/cache/band_cache.hpp"
#include "core/project/project_lock.hpp"
#include "core/survey/file_bands.hpp"
#include "tests/support/fixtures.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/syscall.h>
#include <unistd.h>

namespace {

enum class LockRules { Local, Nfs, NoLocks };
std::atomic<LockRules> lockRules = LockRules::Local;

} // namespace

/// Stands in for the C library's in this whole program, and can follow a network file system's rules.
extern "C" int flock(int fd, int operation) noexcept {
    const bool readOnly = (fcntl(fd, F_GETFL) & O_ACCMODE) == O_RDONLY;
    if (lockRules == LockRules::NoLocks ||
        (lockRules == LockRules::Nfs && readOnly && (operation & LOCK_EX) != 0)) {
        errno = lockRules == LockRules::Nfs ? EBADF : ENOLCK;
        return -1;
    }
    return static_cast<int>(syscall(SYS_flock, fd, operation));
}

namespace npc::test {
namespace {

class NetworkLocks : public InFolder {
protected:
    ~NetworkLocks() override { lockRules = LockRules::Local; }

    /// Leaves an entry in the cache, and returns its band.
    BandPtr cached() {
        const BandSource source = bandsOfFile(write("a.tif", noise({64, 64}, CV_8U, 0, 256))).front();
        cache.create(source)->publish({});
        return cache.find(source);
    }

    BandCache cache{{path("cache")}};
};

TEST_F(NetworkLocks, OnNfsAnEntryStaysWhileItIsInUse) {
    lockRules = LockRules::Nfs;
    BandPtr band = cached();
    cache.shrinkTo(0);
    EXPECT_GT(cache.bytesUsed(), 0U);
    band.reset();
    cache.shrinkTo(0);
    EXPECT_EQ(cache.bytesUsed(), 0U);
}

TEST_F(NetworkLocks, OnNfsAHandleThatCannotWriteStillSeesTheHolder) {
    lockRules = LockRules::Nfs;
    const auto held = ProjectLock::take(path("a.npc"));
    EXPECT_EQ(File(path(".a.npc.lock"), File::Mode::Read).tryLock(File::Lock::Exclusive),
              File::Locking::Refused);
}

TEST_F(NetworkLocks, WithoutLocksWorkGoesOnAndOnlyOldEntriesGo) {
    lockRules = LockRules::NoLocks;
    EXPECT_TRUE(ProjectLock::take(path("a.npc")));
    cached();
    cache.shrinkTo(0);
    ASSERT_GT(cache.bytesUsed(), 0U);
    const Path entry = std::filesystem::directory_iterator(path("cache"))->path();
    std::filesystem::last_write_time(entry, std::filesystem::last_write_time(entry) - std::chrono::hours(25));
    cache.shrinkTo(0);
    EXPECT_EQ(cache.bytesUsed(), 0U);
}

} // namespace
} // namespace npc::test
