#pragma once

#include "core/support/job.hpp"
#include "core/support/system.hpp"

#include <memory>

namespace npc {

/// The right to write to a project. The system ends it with the process, so a crash leaves only an
/// empty file that blocks nobody. It is a file of its own because SQLite has its own use for locks
/// on the project, and on network shares the two kinds get in each other's way.
class ProjectLock {
public:
    /// Null if another window holds it. Throws if the folder cannot be written to.
    static std::shared_ptr<ProjectLock> take(const Path& project);
    /// Waits until it is free.
    static std::shared_ptr<ProjectLock> waitFor(const Path& project, const Job& job);

    explicit ProjectLock(const Path& lockFile);
    ~ProjectLock();

private:
    Path path_;
    File file_;
    bool held_ = false;
};

} // namespace npc
