#include "core/project/project_writer.hpp"

#include "core/project/database.hpp"
#include "core/project/records.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"

#include <SQLiteCpp/VariadicBind.h>
#include <fmt/core.h>

namespace npc {
namespace {

std::map<std::int64_t, LabelMap> labelSetsOf(const Project& project) {
    std::map<std::int64_t, LabelMap> sets{{0, project.labelling.labels},
                                          {schema::retouchSets, project.labelling.retouches}};
    for (const Snapshot& snapshot : project.snapshots) {
        sets[snapshot.id] = snapshot.labelling.labels;
        sets[schema::retouchSets + snapshot.id] = snapshot.labelling.retouches;
    }
    return sets;
}

template <typename... Values>
void execute(SQLite::Statement& statement, const Values&... values) {
    SQLite::bind(statement, values...);
    statement.exec();
    statement.reset();
}

Path journalOf(const Path& file) {
    std::error_code ignored;
    return std::filesystem::weakly_canonical(file, ignored) += "-journal";
}

} // namespace

ProjectWriter::ProjectWriter(const Path& file) : file_(recordedPath(file)), lock_(ProjectLock::take(file)) {
    if (!lock_) {
        throw FileError(file, translated("this project is open in another window"));
    }
}

ProjectWriter::ProjectWriter(const Path& file, std::shared_ptr<ProjectLock> lock, const LoadedProject& loaded)
    : file_(recordedPath(file)), lock_(std::move(lock)), revision_(loaded.revision),
      savedSets_(labelSetsOf(loaded.project)) {}

void ProjectWriter::save(const Project& project) {
    const std::string revision = randomToken();
    schema::Records records = schema::recordsOf(project, file_.parent_path(), revision);
    LabelSets sets = labelSetsOf(project);
    try {
        revision_.empty() ? create(records, sets) : update(records, sets, revision);
    } catch (const SQLite::Exception& error) {
        throw FileError(file_, causeOf(error, revision_.empty() ? file_.parent_path() : file_));
    }
    revision_ = revision;
    doubtfulRevisions_.clear();
    savedRecords_ = std::move(records);
    savedSets_ = std::move(sets);
}

void ProjectWriter::create(const schema::Records& records, const LabelSets& sets) {
    savedRecords_.clear();
    savedSets_.clear();
    AtomicFile output(file_);
    {
        SQLite::Database database = openDatabase(output.temporary(), Access::Write);
        // The file has no name yet, so it needs no journal.
        database.exec(fmt::format("PRAGMA page_size = {}; PRAGMA journal_mode = MEMORY; BEGIN; PRAGMA "
                                  "application_id = {}; PRAGMA user_version = {}; {}; {}",
                                  schema::pageBytes, schema::applicationId, schema::formatVersion,
                                  schema::recordsTable, schema::tilesTable));
        writeRows(database, records, sets);
        database.exec("COMMIT");
    }
    // The journal of a project that is being replaced would be played into the new one.
    std::error_code ignored;
    std::filesystem::remove(journalOf(file_), ignored);
    output.commit();
}

void ProjectWriter::update(const schema::Records& records, const LabelSets& sets,
                           const std::string& revision) {
    // Opened anew each time: a handle would go on writing into a file that has been deleted or replaced.
    SQLite::Database database = openDatabase(file_, Access::Write);
    database.exec("BEGIN IMMEDIATE");
    const std::string found = schema::revisionIn(
        database.execAndGet("SELECT json FROM records WHERE name = 'contents'").getString());
    if (doubtfulRevisions_.contains(found)) {
        savedRecords_.clear();
        savedSets_.clear();
    } else if (found != revision_) {
        throw FileError(
            file_,
            translated(
                "another program has changed or replaced the file, and its version is not overwritten"));
    }
    // The first save writes every record, and so brings an older project up to date in this one transaction.
    if (savedRecords_.empty()) {
        database.exec(fmt::format("PRAGMA user_version = {}", schema::formatVersion));
    }
    if (savedSets_.empty()) {
        database.exec("DELETE FROM tiles");
    }
    writeRows(database, records, sets);
    doubtfulRevisions_.insert(revision);
    database.exec("COMMIT");
}

void ProjectWriter::writeRows(SQLite::Database& database, const schema::Records& records,
                              const LabelSets& sets) const {
    SQLite::Statement putRecord(database, "INSERT OR REPLACE INTO records VALUES (?, ?, ?)");
    SQLite::Statement putTile(database, "INSERT OR REPLACE INTO tiles VALUES (?, ?, ?, ?, ?)");
    SQLite::Statement dropTile(database,
                               "DELETE FROM tiles WHERE label_set = ? AND tile_row = ? AND tile_column = ?");
    SQLite::Statement dropSet(database, "DELETE FROM tiles WHERE label_set = ?");
    for (const auto& [name, json] : records) {
        if (const auto saved = savedRecords_.find(name);
            saved == savedRecords_.end() || saved->second != json) {
            execute(putRecord, name, json, schema::checksumOf(name, json));
        }
    }
    for (const auto& [set, labels] : savedSets_) {
        if (!sets.contains(set)) {
            execute(dropSet, set);
        }
    }
    for (const auto& [set, labels] : sets) {
        const auto saved = savedSets_.find(set);
        for (const TileChange& change :
             (saved != savedSets_.end() ? saved->second : LabelMap(labels.size())).editTo(labels)) {
            const schema::TileKey key{set, change.index / labels.grid().columns(),
                                      change.index % labels.grid().columns()};
            if (!change.after) {
                execute(dropTile, key.labelSet, key.row, key.column);
                continue;
            }
            const std::string_view runs = schema::bytesOf(*change.after);
            putTile.bind(4, static_cast<const void*>(runs.data()), static_cast<int>(runs.size()));
            putTile.bind(5, schema::checksumOf(key, runs));
            execute(putTile, key.labelSet, key.row, key.column);
        }
    }
}

void ProjectWriter::discard() {
    std::error_code ignored;
    std::filesystem::remove(journalOf(file_), ignored);
    std::filesystem::remove(file_, ignored);
    revision_.clear();
}

} // namespace npc
