#include "core/project/project_lock.hpp"

#include "core/support/error.hpp"
#include "core/support/translation.hpp"

#include <thread>

namespace npc {

std::shared_ptr<ProjectLock> ProjectLock::take(const Path& project) {
    std::error_code ignored;
    const Path real = std::filesystem::weakly_canonical(std::filesystem::absolute(project), ignored);
    try {
        // The last holder may remove the file between our opening and our locking it.
        for (int attempt = 0; attempt < 5; ++attempt) {
            auto lock =
                std::make_shared<ProjectLock>(real.parent_path() / (Path(".") += real.filename()) += ".lock");
            // A file system without locks must not block the work.
            if (lock->file_.tryLock(File::Lock::Exclusive) == File::Locking::Refused) {
                break;
            }
            lock->held_ = lock->file_.stillHasItsName();
            if (lock->held_) {
                return lock;
            }
        }
    } catch (const FileError& error) {
        const bool there = std::filesystem::is_directory(real.parent_path(), ignored);
        throw FileError(project, there ? formatted("its folder cannot be written to: {}", error.cause())
                                       : translated("its folder does not exist"));
    }
    return nullptr;
}

std::shared_ptr<ProjectLock> ProjectLock::waitFor(const Path& project, const Job& job) {
    for (;;) {
        if (auto lock = take(project)) {
            return lock;
        }
        job.throwIfCancelled();
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
}

ProjectLock::ProjectLock(const Path& lockFile) : path_(lockFile), file_(lockFile, File::Mode::LockOnly) {}

ProjectLock::~ProjectLock() {
    if (held_ && file_.stillHasItsName()) {
        std::error_code ignored;
        std::filesystem::remove(path_, ignored);
    }
}

} // namespace npc
