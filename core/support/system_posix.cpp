#include "core/support/system.hpp"

#include "core/support/error.hpp"
#include "core/support/translation.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <mutex>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace npc {
namespace {

int flagsFor(File::Mode mode) {
    switch (mode) {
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

Path environmentPath(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr && value[0] == '/' ? Path(value) : Path();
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
    if (::fallocate(descriptor_, 0, 0, static_cast<off_t>(size)) != 0 &&
        (errno == ENOSPC || errno == EDQUOT || errno == EFBIG)) {
        fail();
    }
#endif
}

void File::sync() const {
    if (::fsync(descriptor_) != 0 && errno != EINVAL) {
        fail();
    }
}

bool File::tryLock(Lock lock) const {
    // A file system without locks must not block the work, so only a real conflict is a refusal.
    return ::flock(descriptor_, (lock == Lock::Shared ? LOCK_SH : LOCK_EX) | LOCK_NB) == 0 ||
           errno != EWOULDBLOCK;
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
    std::error_code error;
    const std::uint64_t bytes = std::filesystem::file_size(file, error);
    const auto written =
        error ? std::filesystem::file_time_type() : std::filesystem::last_write_time(file, error);
    if (error) {
        throw FileError(file, error.message());
    }
    return {bytes,
            std::chrono::nanoseconds(std::chrono::file_clock::to_sys(written).time_since_epoch()).count()};
}

bool isWritable(const Path& file) {
    // The bits count too, because the superuser may write to anything but did mark the file.
    struct stat status{};
    return ::access(file.c_str(), W_OK) == 0 && ::stat(file.c_str(), &status) == 0 &&
           (status.st_mode & 0222) != 0;
}

std::string fileIdentity(const Path& file) {
    struct stat status{};
    if (::stat(file.c_str(), &status) != 0) {
        throw FileError(file, lastSystemError());
    }
#ifdef __APPLE__
    const timespec written = status.st_mtimespec;
    const timespec changed = status.st_ctimespec;
#else
    const timespec written = status.st_mtim;
    const timespec changed = status.st_ctim;
#endif
    return fmt::format("{} {} {}.{} {}.{}", status.st_ino, status.st_size, written.tv_sec, written.tv_nsec,
                       changed.tv_sec, changed.tv_nsec);
}

void syncFolder(const Path& folder) {
    const int descriptor = ::open(folder.empty() ? "." : folder.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor >= 0) {
        ::fsync(descriptor);
        ::close(descriptor);
    }
}

Path userFolder(UserFolder kind) {
    const auto [variable, usual] = kind == UserFolder::Cache    ? std::pair("XDG_CACHE_HOME", ".cache")
                                   : kind == UserFolder::Config ? std::pair("XDG_CONFIG_HOME", ".config")
                                                                : std::pair("XDG_DATA_HOME", ".local/share");
    Path base = environmentPath(variable);
    if (base.empty()) {
        const Path home = environmentPath("HOME");
        base = (home.empty() ? std::filesystem::temp_directory_path() : home) / usual;
    }
    return base / "npc-studio";
}

bool standardErrorIsTerminal() {
    return ::isatty(STDERR_FILENO) != 0;
}

std::stop_token stopOnInterrupt() {
    // Nothing registers a callback on this source, so the request only sets an atomic flag.
    static const std::stop_source source;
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

void lowerThreadPriority() {
#ifdef __linux__
    ::setpriority(PRIO_PROCESS, ::gettid(), 10);
#endif
}

void prepareProcess() {
    rlimit files{};
    if (::getrlimit(RLIMIT_NOFILE, &files) == 0) {
        files.rlim_cur = files.rlim_max;
        ::setrlimit(RLIMIT_NOFILE, &files);
    }
    std::signal(SIGXFSZ, SIG_IGN);
#ifdef __GLIBC__
    // By default each frame's planes would go back to the system and fault in again, which takes longer
    // than filling them; and each thread would keep its own heap of tiles that others have freed.
    ::mallopt(M_MMAP_THRESHOLD, 32 << 20);
    ::mallopt(M_TRIM_THRESHOLD, 96 << 20);
    ::mallopt(M_TOP_PAD, 64 << 20);
    ::mallopt(M_ARENA_MAX, 4);
#endif
}

} // namespace npc
