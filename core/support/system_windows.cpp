#ifdef _WIN32

#include "core/support/error.hpp"
#include "core/support/system.hpp"
#include "core/support/translation.hpp"

#include <windows.h>
// These need the one above.
#include <fmt/core.h>
#include <shellapi.h>
#include <shlobj.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <mutex>

namespace npc {
namespace {

std::string utf8Of(std::wstring_view text) {
    const int length = static_cast<int>(text.size());
    std::string bytes(WideCharToMultiByte(CP_UTF8, 0, text.data(), length, nullptr, 0, nullptr, nullptr),
                      '\0');
    WideCharToMultiByte(CP_UTF8, 0, text.data(), length, bytes.data(), static_cast<int>(bytes.size()),
                        nullptr, nullptr);
    return bytes;
}

[[noreturn]] void failOn(const Path& file) {
    const DWORD code = GetLastError();
    std::array<wchar_t, 512> text{};
    FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS, nullptr, code, 0, text.data(),
                   static_cast<DWORD>(text.size()), nullptr);
    const std::string cause = utf8Of(text.data());
    throw FileError(file, cause.empty() ? formatted("Windows reports the error {}", code)
                                        : cause.substr(0, cause.find_last_not_of(". \r\n") + 1));
}

/// The form that may be longer than 260 characters, whatever the system's settings. Windows does not tidy it.
std::wstring extendedName(const Path& file) {
    std::wstring full(GetFullPathNameW(file.c_str(), 0, nullptr, nullptr), L'\0');
    full.resize(GetFullPathNameW(file.c_str(), static_cast<DWORD>(full.size()), full.data(), nullptr));
    if (full.starts_with(LR"(\\?\)") || full.starts_with(LR"(\\.\)")) {
        return full;
    }
    return full.starts_with(LR"(\\)") ? LR"(\\?\UNC)" + full.substr(1) : LR"(\\?\)" + full;
}

/// Others may read, write, rename and delete the file meanwhile, as on POSIX.
HANDLE openShared(const Path& file, DWORD access, DWORD creation = OPEN_EXISTING) {
    return CreateFileW(extendedName(file).c_str(), access,
                       FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr, creation,
                       FILE_ATTRIBUTE_NORMAL, nullptr);
}

/// Null if the file cannot be opened.
std::unique_ptr<void, decltype(&CloseHandle)> briefly(const Path& file, DWORD access) {
    HANDLE handle = openShared(file, access);
    return {handle == INVALID_HANDLE_VALUE ? nullptr : handle, CloseHandle};
}

std::uint64_t joined(DWORD high, DWORD low) {
    return std::uint64_t{high} << 32 | low;
}

struct FileFacts {
    DWORD volume = 0;
    std::uint64_t index = 0;
    FileStamp stamp;
    std::int64_t changed = 0;
};

std::optional<FileFacts> factsOf(HANDLE handle) {
    BY_HANDLE_FILE_INFORMATION info{};
    if (handle == nullptr || GetFileInformationByHandle(handle, &info) == 0) {
        return std::nullopt;
    }
    // Windows counts tenths of a microsecond from 1601.
    constexpr std::int64_t ticksTo1970 = 116'444'736'000'000'000;
    const auto ticks = static_cast<std::int64_t>(
        joined(info.ftLastWriteTime.dwHighDateTime, info.ftLastWriteTime.dwLowDateTime));
    FILE_BASIC_INFO basic{};
    GetFileInformationByHandleEx(handle, FileBasicInfo, &basic, sizeof(basic));
    return FileFacts{
        info.dwVolumeSerialNumber,
        joined(info.nFileIndexHigh, info.nFileIndexLow),
        {joined(info.nFileSizeHigh, info.nFileSizeLow), ticks == 0 ? 0 : (ticks - ticksTo1970) * 100},
        basic.ChangeTime.QuadPart};
}

FileFacts requireFactsOf(const Path& file) {
    const auto handle = briefly(file, FILE_READ_ATTRIBUTES);
    const std::optional<FileFacts> facts = factsOf(handle.get());
    if (!facts) {
        failOn(file);
    }
    return *facts;
}

OVERLAPPED placeAt(std::uint64_t offset) {
    OVERLAPPED place{};
    place.Offset = static_cast<DWORD>(offset);
    place.OffsetHigh = static_cast<DWORD>(offset >> 32);
    return place;
}

DWORD pieceOf(std::size_t bytes) {
    return static_cast<DWORD>(std::min<std::size_t>(bytes, 1 << 24));
}

/// Unlike MoveFileEx, this replaces a file that is open. It needs Windows 10 and NTFS.
bool renameAsPosixDoes(const Path& from, const Path& to) {
    constexpr auto renameWithFlags = static_cast<FILE_INFO_BY_HANDLE_CLASS>(22);
    constexpr DWORD replaceIfExists = 1;
    constexpr DWORD posixSemantics = 2;
    constexpr DWORD flags = replaceIfExists | posixSemantics;
    const std::wstring name = extendedName(to);
    std::vector<std::byte> bytes(sizeof(FILE_RENAME_INFO) + name.size() * sizeof(wchar_t));
    std::memcpy(bytes.data(), &flags, sizeof(flags));
    std::memcpy(&bytes[offsetof(FILE_RENAME_INFO, FileName)], name.data(), name.size() * sizeof(wchar_t));
    reinterpret_cast<FILE_RENAME_INFO*>(bytes.data())->FileNameLength =
        static_cast<DWORD>(name.size() * sizeof(wchar_t));
    const auto handle = briefly(from, DELETE);
    return handle && SetFileInformationByHandle(handle.get(), renameWithFlags, bytes.data(),
                                                static_cast<DWORD>(bytes.size())) != 0;
}

} // namespace

File::File(Path path, Mode mode)
    : path_(std::move(path)),
      handle_(openShared(path_, mode == Mode::Read ? GENERIC_READ : GENERIC_READ | GENERIC_WRITE,
                         mode == Mode::CreateNew                            ? CREATE_NEW
                         : mode == Mode::Read || mode == Mode::ReadAndWrite ? OPEN_EXISTING
                                                                            : OPEN_ALWAYS)) {
    // A lock file that another user's crash left behind can still be locked through a read-only handle.
    if (handle_ == INVALID_HANDLE_VALUE && GetLastError() == ERROR_ACCESS_DENIED && mode == Mode::LockOnly) {
        handle_ = openShared(path_, GENERIC_READ);
        SetLastError(ERROR_ACCESS_DENIED);
    }
    if (handle_ == INVALID_HANDLE_VALUE) {
        fail();
    }
}

File::~File() {
    CloseHandle(handle_);
}

void File::read(std::uint64_t offset, void* data, std::size_t size) const {
    for (std::size_t done = 0; done < size;) {
        OVERLAPPED place = placeAt(offset + done);
        DWORD count = 0;
        if (ReadFile(handle_, static_cast<char*>(data) + done, pieceOf(size - done), &count, &place) == 0 &&
            GetLastError() != ERROR_HANDLE_EOF) {
            fail();
        }
        if (count == 0) {
            throw FileError(path_, translated("the file ends too early"));
        }
        done += count;
    }
}

void File::write(std::uint64_t offset, const void* data, std::size_t size) const {
    for (std::size_t done = 0; done < size;) {
        OVERLAPPED place = placeAt(offset + done);
        DWORD count = 0;
        if (WriteFile(handle_, static_cast<const char*>(data) + done, pieceOf(size - done), &count, &place) ==
            0) {
            fail();
        }
        done += count;
    }
}

std::uint64_t File::size() const {
    LARGE_INTEGER bytes{};
    if (GetFileSizeEx(handle_, &bytes) == 0) {
        fail();
    }
    return bytes.QuadPart;
}

void File::reserve(std::uint64_t size) const {
    FILE_END_OF_FILE_INFO end{};
    end.EndOfFile.QuadPart = static_cast<LONGLONG>(std::max(size, this->size()));
    if (SetFileInformationByHandle(handle_, FileEndOfFileInfo, &end, sizeof(end)) == 0) {
        fail();
    }
}

void File::sync() const {
    if (FlushFileBuffers(handle_) == 0 && GetLastError() != ERROR_INVALID_FUNCTION) {
        fail();
    }
}

File::Locking File::tryLock(Lock lock) const {
    // A lock here bars reading and writing, so it is put on a byte far beyond any content.
    OVERLAPPED place = placeAt(std::uint64_t{1} << 62);
    const DWORD flags = LOCKFILE_FAIL_IMMEDIATELY | (lock == Lock::Exclusive ? LOCKFILE_EXCLUSIVE_LOCK : 0);
    if (LockFileEx(handle_, flags, 0, 1, 0, &place) != 0) {
        return Locking::Taken;
    }
    return GetLastError() == ERROR_LOCK_VIOLATION ? Locking::Refused : Locking::Unsupported;
}

bool File::stillHasItsName() const {
    const std::optional<FileFacts> open = factsOf(handle_);
    const std::optional<FileFacts> named = factsOf(briefly(path_, FILE_READ_ATTRIBUTES).get());
    return open && named && open->volume == named->volume && open->index == named->index;
}

void File::fail() const {
    failOn(path_);
}

FileStamp stampOf(const Path& file) {
    return requireFactsOf(file).stamp;
}

bool isWritable(const Path& file) {
    const DWORD attributes = GetFileAttributesW(extendedName(file).c_str());
    if (attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_DIRECTORY) != 0) {
        HANDLE folder = CreateFileW(extendedName(file).c_str(), FILE_ADD_FILE,
                                    FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
                                    OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, nullptr);
        return folder != INVALID_HANDLE_VALUE && CloseHandle(folder) != 0;
    }
    return (attributes & FILE_ATTRIBUTE_READONLY) == 0 && briefly(file, GENERIC_WRITE);
}

std::string fileIdentity(const Path& file) {
    const FileFacts facts = requireFactsOf(file);
    return fmt::format("{} {} {} {}", facts.index, facts.stamp.bytes, facts.stamp.modified, facts.changed);
}

void replaceFile(const Path& from, const Path& to) {
    // A virus scanner or an indexer may hold either file for a moment.
    for (int attempt = 0; MoveFileExW(extendedName(from).c_str(), extendedName(to).c_str(),
                                      MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH) == 0;
         ++attempt) {
        const DWORD cause = GetLastError();
        if (attempt == 20 || (cause != ERROR_ACCESS_DENIED && cause != ERROR_SHARING_VIOLATION)) {
            failOn(to);
        }
        if (renameAsPosixDoes(from, to)) {
            return;
        }
        Sleep(50);
    }
}

Path shortNameOf(const Path& file) {
    return extendedName(file);
}

bool meansNoRoom(int error) {
    return error == ENOSPC || error == EFBIG;
}

void syncFolder(const Path& /*folder*/) {
    // replaceFile has written the rename through.
}

Path userFolder(UserFolder kind) {
    PWSTR name = nullptr;
    const HRESULT result = SHGetKnownFolderPath(
        kind == UserFolder::Config ? FOLDERID_RoamingAppData : FOLDERID_LocalAppData, 0, nullptr, &name);
    const Path folder =
        (SUCCEEDED(result) ? Path(name) : std::filesystem::temp_directory_path()) / "npc-studio";
    CoTaskMemFree(name);
    return kind == UserFolder::Cache ? folder / "cache" : folder;
}

Path pathInEnvironment(const char* name) {
    const std::wstring wide = Path(name).wstring();
    std::wstring value(GetEnvironmentVariableW(wide.c_str(), nullptr, 0), L'\0');
    value.resize(GetEnvironmentVariableW(wide.c_str(), value.data(), static_cast<DWORD>(value.size())));
    return value;
}

std::vector<std::string> utf8Arguments(int /*argc*/, char** /*argv*/) {
    int count = 0;
    wchar_t** wide = CommandLineToArgvW(GetCommandLineW(), &count);
    std::vector<std::string> arguments;
    for (int index = 1; index < count; ++index) {
        arguments.push_back(utf8Of(wide[index]));
    }
    LocalFree(wide);
    return arguments;
}

bool standardErrorIsTerminal() {
    // The progress line needs a console that follows escape codes.
    HANDLE console = GetStdHandle(STD_ERROR_HANDLE);
    DWORD mode = 0;
    return GetConsoleMode(console, &mode) != 0 &&
           SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
}

std::stop_token stopOnInterrupt() {
    static std::stop_source source;
    static std::once_flag once;
    // The second time, the request is not new, and the system's own handler ends the process.
    std::call_once(once, [] {
        SetConsoleCtrlHandler([](DWORD) -> BOOL { return source.request_stop() ? TRUE : FALSE; }, TRUE);
    });
    return source.get_token();
}

void releaseFreeMemory() {
    HeapCompact(GetProcessHeap(), 0);
}

void lowerThreadPriority() {
    SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_BELOW_NORMAL);
}

void prepareProcess() {
    // The console outlives the program.
    static const UINT earlierPage = GetConsoleOutputCP();
    if (SetConsoleOutputCP(CP_UTF8) != 0) {
        std::atexit([] {
            std::fflush(nullptr);
            SetConsoleOutputCP(earlierPage);
        });
    }
    SetErrorMode(SEM_FAILCRITICALERRORS);
}

} // namespace npc

#endif
