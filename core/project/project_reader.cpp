#include "core/project/project_reader.hpp"

#include "core/formats/file_format.hpp"
#include "core/project/database.hpp"
#include "core/project/later_capture.hpp"
#include "core/project/migration.hpp"
#include "core/project/records.hpp"
#include "core/project/salvage.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/bytes.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sqlite3.h>

#include <set>

namespace npc {
namespace {

namespace fs = std::filesystem;

/// A writer that was killed in mid-save leaves a journal, which must be played back before reading.
/// That is a write, so it is done on a copy.
class RolledBackCopy {
public:
    explicit RolledBackCopy(const Path& original) {
        try {
            folder_ = fs::temp_directory_path() / ("npc-" + randomToken());
            createFolder(folder_);
            fs::permissions(folder_, fs::perms::owner_all);
            for (const char* suffix : {"-journal", ""}) {
                fs::copy_file(fs::canonical(original) += suffix, file() += suffix);
                fs::permissions(file() += suffix, fs::perms::owner_read | fs::perms::owner_write);
            }
        } catch (const fs::filesystem_error& error) {
            remove();
            throw FileError(original, formatted("its last save was cut short, and mending that needs a copy "
                                                "in the folder for temporary files, which failed: {}",
                                                error.code().message()));
        }
    }
    RolledBackCopy(const RolledBackCopy&) = delete;
    RolledBackCopy& operator=(const RolledBackCopy&) = delete;
    ~RolledBackCopy() { remove(); }

    Path file() const { return folder_ / "copy.npc"; }

private:
    void remove() const {
        std::error_code ignored;
        fs::remove_all(folder_, ignored);
    }

    Path folder_;
};

/// Nothing but our two tables, so that no stranger's view or trigger is ever run.
bool hasOurSchema(SQLite::Database& database) {
    std::set<std::string> found;
    for (SQLite::Statement query(database, "SELECT sql FROM sqlite_schema WHERE sql IS NOT NULL");
         query.executeStep();) {
        found.insert(query.getColumn(0).getString());
    }
    return found == std::set<std::string>{schema::recordsTable, schema::tilesTable};
}

void refuseIfNewer(const Path& file, int version) {
    if (version > schema::formatVersion) {
        throw NewerFormat(
            file,
            formatted(
                "it was saved by a newer NPC Studio, in format version {}; this one reads up to version {}. "
                "The file is untouched: open it with the newer program",
                version, schema::formatVersion));
    }
}

/// Returns whether all were sound.
bool readRecords(SQLite::Database& database, schema::Rows& rows) {
    bool sound = true;
    for (SQLite::Statement row(database, "SELECT name, json, crc32 FROM records"); row.executeStep();) {
        sound &=
            rows.add(row.getColumn(0).getString(), row.getColumn(1).getString(), row.getColumn(2).getInt64());
    }
    return sound;
}

/// Empty unless the file is sound through and through. `file` is the name for messages.
std::optional<schema::Rows> readRows(const Path& file, SQLite::Database database) {
    const SQLite::Transaction oneState(database);
    const int version = database.execAndGet("PRAGMA user_version").getInt();
    if (database.execAndGet("PRAGMA application_id").getInt() != schema::applicationId) {
        return std::nullopt;
    }
    refuseIfNewer(file, version);
    if (version < 1 || !hasOurSchema(database) ||
        database.execAndGet("PRAGMA integrity_check(1)").getString() != "ok") {
        return std::nullopt;
    }
    schema::Rows rows;
    bool sound = readRecords(database, rows);
    for (SQLite::Statement row(database, "SELECT label_set, tile_row, tile_column, runs, crc32 FROM tiles");
         row.executeStep();) {
        sound &= rows.add(schema::TileKey{row.getColumn(0).getInt64(), row.getColumn(1).getInt64(),
                                          row.getColumn(2).getInt64()},
                          row.getColumn(3).getString(), row.getColumn(4).getInt64());
    }
    return sound ? std::optional(std::move(rows)) : std::nullopt;
}

/// Empty for damage. What merely keeps us from reading is an error, and must not pass for damage.
std::optional<schema::Rows> readSoundRows(const Path& file, std::optional<RolledBackCopy>& copy) {
    try {
        return readRows(file,
                        copy ? openDatabase(copy->file(), Access::Write) : openDatabase(file, Access::Read));
    } catch (const SQLite::Exception& error) {
        if (error.getExtendedErrorCode() == SQLITE_READONLY_ROLLBACK && !copy) {
            copy.emplace(file);
            return readSoundRows(file, copy);
        }
        const int code = error.getErrorCode() & 0xff;
        if (code == SQLITE_BUSY || code == SQLITE_PERM ||
            (code == SQLITE_IOERR && error.getExtendedErrorCode() != SQLITE_IOERR_SHORT_READ)) {
            throw FileError(file, formatted("the project cannot be read: {}", causeOf(error, file)));
        }
        return std::nullopt;
    }
}

/// SQLite would make side files to read a database that says it has a write-ahead log. Ours never do.
bool startsLikeOurs(const std::string& header) {
    return header.starts_with(std::string_view("SQLite format 3\0", 16)) && header.substr(18, 2) == "\1\1";
}

} // namespace

bool isProjectFile(const Path& file) {
    std::error_code ignored;
    return extensionOf(file) == ".npc" && !fs::is_directory(file, ignored);
}

LoadedProject readProject(const Path& file) {
    requireFile(file);
    const std::string header = headerOfDatabase(file);
    const bool marked = header.substr(68, 4) == "NPCS";
    const int version = marked ? static_cast<int>(integerAt(header, 62, 2)) : 0;
    if (marked) {
        // From the header, because a newer file may need side files just to be opened.
        refuseIfNewer(file, version);
    }
    std::optional<RolledBackCopy> copy;
    std::optional<schema::Rows> rows = startsLikeOurs(header) ? readSoundRows(file, copy) : std::nullopt;
    const bool sound = rows.has_value();
    if (!sound) {
        rows = schema::salvageRows(copy ? copy->file() : file);
    }
    migrate(rows->records);
    std::vector<std::string> losses;
    std::optional<Project> project = schema::projectFrom(*rows, losses);
    if (!project) {
        throw FileError(
            file, sound ? translated("the project is damaged: the size of its page is not valid, or past "
                                     "the limit of one gigapixel")
                  : marked || !rows->records.empty()
                      ? translated("the project is damaged, and nothing in it can be recovered")
                      : translated("this is not an NPC Studio project, or it is damaged past recognition"));
    }
    if (project->later) {
        followMove(*project->later, recordedPath(file).parent_path());
    }
    LoadedProject loaded{std::move(*project), schema::revisionIn(rows->records["contents"]), "",
                         !losses.empty(), version};
    if (loaded.anythingLost) {
        loaded.damage = formatted("{}: the project is damaged. Lost: {}. The rest was recovered",
                                  toUtf8(file), fmt::join(losses, "; "));
    } else if (!sound) {
        loaded.damage =
            formatted("{}: the project is damaged, but all its content was recovered", toUtf8(file));
    }
    return loaded;
}

Project readProjectOutline(const Path& file) {
    try {
        requireFile(file);
        if (startsLikeOurs(headerOfDatabase(file))) {
            SQLite::Database database = openDatabase(file, Access::Read);
            refuseIfNewer(file, database.execAndGet("PRAGMA user_version").getInt());
            schema::Rows rows;
            std::vector<std::string> losses;
            if (hasOurSchema(database) && readRecords(database, rows)) {
                migrate(rows.records);
                if (std::optional<Project> project = schema::projectFrom(rows, losses)) {
                    return std::move(*project);
                }
            }
        }
    } catch (const SQLite::Exception&) { // NOLINT(bugprone-empty-catch)
                                         // The full reader recovers, or says why not.
    }
    return readProject(file).project;
}

} // namespace npc
