#include "core/project/recovery.hpp"

#include "core/project/project_lock.hpp"
#include "core/project/project_reader.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/error.hpp"

#include <algorithm>

namespace npc {
namespace {

Path recoveryFolder() {
    return recordedPath(userFolder(UserFolder::Data) / "recovery");
}

} // namespace

Path newRecoveryFile() {
    return recoveryFolder() / (randomToken() + ".npc");
}

bool isRecoveryFile(const Path& file) {
    return recordedPath(file).parent_path() == recoveryFolder();
}

std::vector<RecoverableWork> findRecoverableWork() {
    std::vector<RecoverableWork> found;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(recoveryFolder(), ignored)) {
        try {
            if (const auto lock = isProjectFile(entry.path()) ? ProjectLock::take(entry.path()) : nullptr) {
                const Project project = readProject(entry.path()).project;
                found.push_back(
                    {entry.path(), project.title,
                     project.labelling.labels.labelledPixels() + project.labelling.retouches.labelledPixels(),
                     stampOf(entry.path()).modified});
            }
        } catch (const Error&) {
            // It may be a newer program's, so it is left for that one to offer.
            continue;
        }
    }
    std::ranges::sort(found, std::greater{}, &RecoverableWork::modified);
    return found;
}

} // namespace npc
