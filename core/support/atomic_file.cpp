#include "core/support/atomic_file.hpp"

#include "core/support/error.hpp"
#include "core/support/system.hpp"
#include "core/support/translation.hpp"

#include <fmt/core.h>

#include <random>

namespace npc {

namespace fs = std::filesystem;

AtomicFile::AtomicFile(Path target) : target_(std::move(target)) {
    std::error_code error;
    const fs::file_status status = fs::status(target_, error);
    if (fs::exists(status) && !fs::is_regular_file(status)) {
        fail(fs::is_directory(status) ? translated("it is a folder")
                                      : translated("it is not an ordinary file"));
    }
    if (fs::exists(status) && (status.permissions() & fs::perms::owner_write) == fs::perms::none) {
        fail(translated("the file is read-only"));
    }
    destination_ = fs::exists(status) ? fs::canonical(target_, error) : fs::absolute(target_, error);
    if (!fs::is_directory(destination_.parent_path(), error)) {
        fail(translated("its folder does not exist"));
    }
    temporary_ = destination_.parent_path() / (".npc-" + randomToken() + ".part");
    try {
        const File created(temporary_, File::Mode::CreateNew);
    } catch (const FileError& failure) {
        fail(failure.cause());
    }
    if (fs::exists(status)) {
        fs::permissions(temporary_, status.permissions(), error);
    }
}

AtomicFile::~AtomicFile() {
    std::error_code ignored;
    fs::remove(temporary_, ignored);
}

void AtomicFile::commit() {
    try {
        // Creating it here would turn a temporary file that was deleted into an empty result.
        File(temporary_, File::Mode::ReadAndWrite).sync();
        replaceFile(temporary_, destination_);
    } catch (const FileError& failure) {
        fail(failure.cause());
    }
    syncFolder(destination_.parent_path());
}

void AtomicFile::fail(const std::string& cause) const {
    throw FileError(target_, formatted("cannot be written: {}", cause));
}

void writeFileAtomically(const Path& target, std::string_view content) {
    AtomicFile file(target);
    try {
        File(file.temporary(), File::Mode::ReadAndWrite).write(0, content.data(), content.size());
    } catch (const FileError& failure) {
        file.fail(failure.cause());
    }
    file.commit();
}

void createFolder(const Path& folder) {
    std::error_code error;
    fs::create_directories(folder, error);
    if (error) {
        throw FileError(folder, formatted("the folder cannot be created: {}", error.message()));
    }
}

bool isSameFile(const Path& a, const Path& b) {
    std::error_code ignored;
    return fs::equivalent(a, b, ignored);
}

void refuseToOverwrite(const Path& output, std::span<const Path> inputs) {
    for (const Path& input : inputs) {
        if (isSameFile(output, input)) {
            throw FileError(
                output,
                translated(
                    "this is one of the inputs, and an input is never overwritten; choose another name"));
        }
    }
}

std::string randomToken() {
    std::random_device random;
    return fmt::format("{:08x}{:08x}", random(), random());
}

} // namespace npc
