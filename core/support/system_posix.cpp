#ifndef _WIN32

#include "core/support/error.hpp"
#include "core/support/system.hpp"
#include "core/support/translation.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdlib>
#include <map>
#include <mutex>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace npc {
namespace {

int flagsFor(File::Mode mode) {
    switch (mode) {
    case File::Mode::ReadAndWrite:
        return O_RDWR;
    case File::Mode::CreateNew:
        return O_RDWR | O_CREAT | O_EXCL;
    case File::Mode::OpenOrCreate:
        return O_RDWR | O_CREAT;
    case File::Mode::LockOnly:
        return O_RDWR | O_CREAT | O_NOFOLLOW | O_NONBLOCK;
    default:
        return O_RDONLY;
    }
}

std::string lastSystemError() {
    return std::generic_category().message(errno);
}

/// The XDG rules ignore a relative path.
Path absolutePathIn(const char* variable) {
    const Path path = pathInEnvironment(variable);
    return path.is_absolute() ? path : Path();
}

struct stat statusOf(const Path& file) {
    struct stat status{};
    if (::stat(file.c_str(), &status) != 0) {
        throw FileError(file, lastSystemError());
    }
    return status;
}

/// When the content was written, and when anything about the file was changed.
std::pair<timespec, timespec> timesOf(const struct stat& status) {
#ifdef __APPLE__
    return {status.st_mtimespec, status.st_ctimespec};
#else
    return {status.st_mtim, status.st_ctim};
#endif
}

} // namespace

File::File(Path path, Mode mode)
    : path_(std::move(path)), descriptor_(::open(path_.c_str(), flagsFor(mode) | O_CLOEXEC, 0666)) {
    // A lock file that another user's crash left behind can still be locked through a read-only handle.
    if (descriptor_ < 0 && errno == EACCES && mode == Mode::LockOnly) {
        descriptor_ = ::open(path_.c_str(), O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
        errno = EACCES;
    }
    if (descriptor_ < 0) {
        fail();
    }
}

File::~File() {
    ::close(descriptor_);
}

void File::read(std::uint64_t offset, void* data, std::size_t size) const {
    for (std::size_t done = 0; done < size;) {
        const ssize_t count = ::pread(descriptor_, static_cast<char*>(data) + done, size - done,
                                      static_cast<off_t>(offset + done));
        if (count > 0) {
            done += count;
        } else if (count == 0) {
            throw FileError(path_, translated("the file ends too early"));
        } else if (errno != EINTR) {
            fail();
        }
    }
}

void File::write(std::uint64_t offset, const void* data, std::size_t size) const {
    for (std::size_t done = 0; done < size;) {
        const ssize_t count = ::pwrite(descriptor_, static_cast<const char*>(data) + done, size - done,
                                       static_cast<off_t>(offset + done));
        if (count >= 0) {
            done += count;
        } else if (errno != EINTR) {
            fail();
        }
    }
}

std::uint64_t File::size() const {
    struct stat status{};
    if (::fstat(descriptor_, &status) != 0) {
        fail();
    }
    return status.st_size;
}

void File::reserve([[maybe_unused]] std::uint64_t size) const {
#ifdef __linux__
    if (::fallocate(descriptor_, 0, 0, static_cast<off_t>(size)) != 0 && meansNoRoom(errno)) {
        fail();
    }
#endif
}

void File::sync() const {
    if (::fsync(descriptor_) != 0 && errno != EINVAL) {
        fail();
    }
}

File::Locking File::tryLock(Lock lock) const {
    if (::flock(descriptor_, (lock == Lock::Shared ? LOCK_SH : LOCK_EX) | LOCK_NB) == 0) {
        return Locking::Taken;
    }
    if (errno == EBADF && lock == Lock::Exclusive) {
        return tryLock(Lock::Shared);
    }
    return errno == EWOULDBLOCK || errno == EACCES ? Locking::Refused : Locking::Unsupported;
}

bool File::stillHasItsName() const {
    struct stat open{};
    struct stat named{};
    return ::fstat(descriptor_, &open) == 0 && ::stat(path_.c_str(), &named) == 0 &&
           open.st_ino == named.st_ino && open.st_dev == named.st_dev;
}

void File::fail() const {
    throw FileError(path_, lastSystemError());
}

FileStamp stampOf(const Path& file) {
    const struct stat status = statusOf(file);
    if (!S_ISREG(status.st_mode)) {
        throw FileError(file, std::generic_category().message(S_ISDIR(status.st_mode) ? EISDIR : ENOTSUP));
    }
    const timespec written = timesOf(status).first;
    return {static_cast<std::uint64_t>(status.st_size),
            std::int64_t{written.tv_sec} * 1'000'000'000 + written.tv_nsec};
}

bool isWritable(const Path& file) {
    // The bits count too, because the superuser may write to anything but did mark the file.
    struct stat status{};
    return ::access(file.c_str(), W_OK) == 0 && ::stat(file.c_str(), &status) == 0 &&
           (status.st_mode & 0222) != 0;
}

std::string fileIdentity(const Path& file) {
    const struct stat status = statusOf(file);
    const auto [written, changed] = timesOf(status);
    return fmt::format("{} {} {}.{} {}.{}", status.st_ino, status.st_size, written.tv_sec, written.tv_nsec,
                       changed.tv_sec, changed.tv_nsec);
}

void replaceFile(const Path& from, const Path& to) {
    if (::rename(from.c_str(), to.c_str()) != 0) {
        throw FileError(to, lastSystemError());
    }
}

Path shortNameOf(const Path& file) {
    const struct stat folder = statusOf(file.parent_path());
#ifdef __APPLE__
    const Path alias = fmt::format("/.vol/{}/{}", folder.st_dev, folder.st_ino);
#else
    static std::mutex mutex;
    static std::map<std::pair<dev_t, ino_t>, int> descriptors;
    const std::scoped_lock lock(mutex);
    const auto [entry, isNew] = descriptors.try_emplace({folder.st_dev, folder.st_ino});
    if (isNew) {
        entry->second = ::open(file.parent_path().c_str(), O_PATH | O_CLOEXEC);
    }
    const Path alias = fmt::format("/proc/self/fd/{}", entry->second);
#endif
    std::error_code ignored;
    return std::filesystem::is_directory(alias, ignored) ? alias / file.filename() : file;
}

bool meansNoRoom(int error) {
    return error == ENOSPC || error == EDQUOT || error == EFBIG;
}

void syncFolder(const Path& folder) {
    const int descriptor = ::open(folder.empty() ? "." : folder.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor >= 0) {
        ::fsync(descriptor);
        ::close(descriptor);
    }
}

Path userFolder(UserFolder kind) {
    constexpr std::array variables{"XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"};
#ifdef __APPLE__
    constexpr std::array usualFolders{"Library/Caches", "Library/Preferences", "Library/Application Support"};
#else
    constexpr std::array usualFolders{".cache", ".config", ".local/share"};
#endif
    Path base = absolutePathIn(variables.at(static_cast<int>(kind)));
    if (base.empty()) {
        const Path home = absolutePathIn("HOME");
        base = (home.empty() ? std::filesystem::temp_directory_path() : home) /
               usualFolders.at(static_cast<int>(kind));
    }
    return base / "npc-studio";
}

Path pathInEnvironment(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

std::vector<std::string> utf8Arguments(int argc, char** argv) {
    return {argv + std::min(argc, 1), argv + argc};
}

bool standardErrorIsTerminal() {
    return ::isatty(STDERR_FILENO) != 0;
}

std::stop_token stopOnInterrupt() {
    // Nothing registers a callback on this source, so the request only sets an atomic flag.
    static std::stop_source source;
    static std::once_flag once;
    std::call_once(once, [] {
        struct sigaction action{};
        action.sa_handler = [](int) { source.request_stop(); };
        action.sa_flags = SA_RESETHAND | SA_RESTART;
        ::sigaction(SIGINT, &action, nullptr);
        ::sigaction(SIGTERM, &action, nullptr);
    });
    return source.get_token();
}

void releaseFreeMemory() {
#ifdef __GLIBC__
    ::malloc_trim(0);
#endif
}

void lowerThreadPriority() {
#ifdef __linux__
    ::setpriority(PRIO_PROCESS, ::gettid(), 10);
#endif
}

void prepareProcess() {
    rlimit files{};
    if (::getrlimit(RLIMIT_NOFILE, &files) == 0) {
#ifdef __APPLE__
        files.rlim_cur = std::min<rlim_t>(files.rlim_max, OPEN_MAX);
#else
        files.rlim_cur = files.rlim_max;
#endif
        ::setrlimit(RLIMIT_NOFILE, &files);
    }
    std::signal(SIGXFSZ, SIG_IGN);
#ifdef __GLIBC__
    // By default each frame's planes would go back to the system and fault in again, which takes longer
    // than filling them. With one heap the threads queue for it, and with many each keeps what it has freed.
    ::mallopt(M_MMAP_THRESHOLD, 32 << 20);
    ::mallopt(M_TRIM_THRESHOLD, 96 << 20);
    ::mallopt(M_TOP_PAD, 64 << 20);
    ::mallopt(M_ARENA_MAX, 4);
#endif
}

} // namespace npc

#endif
