#include "core/project/open_project.hpp"

#include "core/formats/file_format.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"

namespace npc {

OpenProject::OpenProject(const Path& projectFile, const Path& searchFolder, const Job& job)
    : file(recordedPath(projectFile)) {
    lockAndRead(projectFile);
    located = locateBands(loaded.project, file.parent_path(), searchFolder, job);
}

OpenProject::OpenProject(const Path& projectFile, const std::function<void(Project&)>& relink,
                         std::string whyReadOnly, const Job& job)
    : file(recordedPath(projectFile)), readOnlyReason(std::move(whyReadOnly)) {
    if (readOnlyReason.empty()) {
        lockAndRead(projectFile);
    } else {
        loaded = readProject(projectFile);
    }
    relink(loaded.project);
    located = locateBands(loaded.project, file.parent_path(), {}, job);
}

void OpenProject::lockAndRead(const Path& projectFile) {
    requireFile(projectFile);
    // The lock comes first, so that nobody saves between our reading and our first write.
    std::shared_ptr<ProjectLock> lock;
    try {
        lock = ProjectLock::take(file);
        readOnlyReason = !lock              ? translated("it is open in another window")
                         : isWritable(file) ? ""
                                            : translated("the file is read-only");
    } catch (const FileError& error) {
        readOnlyReason = error.cause();
    }
    loaded = readProject(projectFile);
    if (!loaded.damage.empty()) {
        readOnlyReason = translated("it is damaged, and is left as it is");
    }
    if (readOnlyReason.empty()) {
        writer = std::make_shared<ProjectWriter>(file, lock, loaded);
    }
}

std::vector<std::string> OpenProject::warnings() const {
    std::vector all{loaded.damage, located.readAnewMessage(loaded.version)};
    std::erase(all, "");
    return all;
}

} // namespace npc
