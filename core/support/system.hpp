#pragma once

#include "core/support/text.hpp"

#include <cstdint>
#include <stop_token>
#include <string>
#include <vector>

// Every call to the operating system that the standard library does not offer, for POSIX and for Windows.
namespace npc {

/// An open file, read and written at given offsets from any thread. Failures throw FileError.
class File {
public:
    enum class Mode { Read, ReadAndWrite, CreateNew, OpenOrCreate, LockOnly };
    enum class Lock { Shared, Exclusive };
    enum class Locking { Taken, Refused, Unsupported };

    File(Path path, Mode mode);
    File(const File&) = delete;
    File& operator=(const File&) = delete;
    ~File();

    void read(std::uint64_t offset, void* data, std::size_t size) const;
    void write(std::uint64_t offset, const void* data, std::size_t size) const;
    std::uint64_t size() const;
    /// Claims the disk space now, where the file system can, so that a full disk shows at once.
    void reserve(std::uint64_t size) const;
    /// Returns when the content would survive a power cut.
    void sync() const;
    /// An advisory lock that ends with this object or its process. It is refused if another holds
    /// it. On NFS an exclusive one needs a file that is open for writing, and is otherwise taken as shared.
    Locking tryLock(Lock lock) const;
    /// False once the file has been deleted, or another has taken its name.
    bool stillHasItsName() const;

private:
    [[noreturn]] void fail() const;

    Path path_;
#ifdef _WIN32
    void* handle_;
#else
    int descriptor_;
#endif
};

struct FileStamp {
    std::uint64_t bytes = 0;
    std::int64_t modified = 0; ///< Nanoseconds since 1970.

    bool operator==(const FileStamp&) const = default;
};

FileStamp stampOf(const Path& file);
bool isWritable(const Path& file);

/// Changes whenever the file is written or replaced, but not when its folder moves.
std::string fileIdentity(const Path& file);

/// Gives `from` the name `to` in one step, in place of any file that has it. Throws FileError for `to`.
void replaceFile(const Path& from, const Path& to);

/// A short name of the same file, and so of its neighbours, for a library that cannot take a long one. It
/// holds until the process ends. Where the system has none, it is the file's own.
Path shortNameOf(const Path& file);

/// Whether an errno value means a full disk or quota.
bool meansNoRoom(int error);

/// Makes a rename inside `folder` survive a power cut, where the system can.
void syncFolder(const Path& folder);

enum class UserFolder { Cache, Config, Data };

/// This program's own folder of that kind. It may not exist yet.
Path userFolder(UserFolder kind);

/// Empty where the variable is not set.
Path pathInEnvironment(const char* name);

/// What main() was given, in UTF-8, without the program's name.
std::vector<std::string> utf8Arguments(int argc, char** argv);

bool standardErrorIsTerminal();

/// From the first call on, Ctrl+C and a polite kill stop this token; a second one ends the process.
std::stop_token stopOnInterrupt();

/// Gives freed memory back to the system. It takes some milliseconds.
void releaseFreeMemory();

/// Lets the window's threads go first.
void lowerThreadPriority();

/// Allows one open file a band, turns a file-size quota from a signal into a write error, tunes the allocator
/// for frames and tiles, and makes the Windows console speak UTF-8.
void prepareProcess();

} // namespace npc
