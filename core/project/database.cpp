#include "core/project/database.hpp"

#include "core/support/system.hpp"
#include "core/support/translation.hpp"

#include <sqlite3.h>

#include <cstdio>
#include <mutex>

namespace npc {
namespace {

/// SQLite's way to files, for a name from shortNameOf().
const char* vfsForShortNames() {
#ifdef _WIN32
    return "win32-longpath";
#else
    // The usual one would follow the short name back to the long one.
    static sqlite3_vfs vfs = *sqlite3_vfs_find("unix");
    static std::once_flag once;
    std::call_once(once, [] {
        vfs.zName = "npc-as-named";
        vfs.xFullPathname = [](sqlite3_vfs*, const char* name, int room, char* full) {
            return std::snprintf(full, room, "%s", name) < room ? SQLITE_OK : SQLITE_CANTOPEN;
        };
        sqlite3_vfs_register(&vfs, 0);
    });
    return vfs.zName;
#endif
}

} // namespace

SQLite::Database openDatabase(const Path& file, Access access) {
    constexpr int patienceMs = 5000;
    // An absolute path cannot be taken for a URI or for ":memory:".
    const Path absolute = std::filesystem::absolute(file);
    // SQLite takes 512 bytes, or 260 characters on Windows, with links followed and with its journal's
    // ending.
    std::error_code ignored;
    const Path real = std::filesystem::weakly_canonical(absolute, ignored);
    const bool deep = std::max(real.native().size(), absolute.native().size()) > 240 &&
                      std::filesystem::exists(real, ignored);
    SQLite::Database database(toUtf8(deep ? shortNameOf(real) : absolute),
                              access == Access::Read ? SQLite::OPEN_READONLY : SQLite::OPEN_READWRITE,
                              patienceMs, deep ? vfsForShortNames() : "");
    sqlite3_db_config(database.getHandle(), SQLITE_DBCONFIG_DEFENSIVE, 1, nullptr);
    sqlite3_db_config(database.getHandle(), SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr);
    sqlite3_db_config(database.getHandle(), SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, nullptr);
    sqlite3_db_config(database.getHandle(), SQLITE_DBCONFIG_ENABLE_VIEW, 0, nullptr);
    sqlite3_limit(database.getHandle(), SQLITE_LIMIT_LENGTH, 64 << 20);
    database.exec("PRAGMA cell_size_check = ON");
    if (access == Access::Write) {
        // The rollback journal, because a write-ahead log needs shared memory that network shares lack.
        // Deleted rows are wiped, so that salvage cannot bring an erased stroke back.
        database.exec("PRAGMA journal_mode = DELETE; PRAGMA synchronous = EXTRA; PRAGMA secure_delete = ON");
    }
    return database;
}

std::string headerOfDatabase(const Path& file) {
    const File input(file, File::Mode::Read);
    std::string header(100, '\0');
    input.read(0, header.data(), std::min<std::uint64_t>(header.size(), input.size()));
    return header;
}

std::string causeOf(const SQLite::Exception& error, const Path& file) {
    std::error_code ignored;
    if (!std::filesystem::exists(file, ignored)) {
        return translated("the file or its folder has gone; a disk or network share may be disconnected");
    }
    switch (error.getErrorCode() & 0xff) {
    case SQLITE_FULL:
        return translated("the disk is full");
    case SQLITE_READONLY:
    case SQLITE_PERM:
    case SQLITE_CANTOPEN:
        return translated("the file or its folder is read-only");
    case SQLITE_BUSY:
        return translated("another program is using the file");
    case SQLITE_IOERR:
        return translated("the disk or network share reports an error, or is over its quota");
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
        return translated("the file has been damaged");
    default:
        return error.what();
    }
}

} // namespace npc
