#pragma once

#include "core/project/project_lock.hpp"
#include "core/project/project_reader.hpp"
#include "core/project/schema.hpp"

#include <set>

namespace SQLite { // NOLINT(readability-identifier-naming): the library's own name
class Database;
}

namespace npc {

/// Keeps one project file up to date, and holds its lock. For one thread at a time.
class ProjectWriter {
public:
    /// For a new file, which the first save creates whole, or replaces whole. Throws if it is open elsewhere.
    explicit ProjectWriter(const Path& file);
    /// Goes on with the file that was read as `loaded` while `lock` was held.
    ProjectWriter(const Path& file, std::shared_ptr<ProjectLock> lock, const LoadedProject& loaded);

    const Path& file() const { return file_; }

    /// One transaction with what differs from the last save. When it returns, the state is on the disk.
    /// When it throws, the file holds one whole state, and the next call tries again.
    void save(const Project& project);

    /// Deletes the file.
    void discard();

private:
    using LabelSets = std::map<std::int64_t, LabelMap>;

    void create(const schema::Records& records, const LabelSets& sets);
    void update(const schema::Records& records, const LabelSets& sets, const std::string& revision);
    void writeRows(SQLite::Database& database, const schema::Records& records, const LabelSets& sets) const;

    Path file_;
    std::shared_ptr<ProjectLock> lock_;
    std::string revision_; ///< Empty until there is a file.
    /// Of saves that reported a failure. One may have reached the file all the same.
    std::set<std::string> doubtfulRevisions_;
    schema::Records savedRecords_;
    LabelSets savedSets_;
};

} // namespace npc
