#include "core/web/layer_folder.hpp"

#include "core/support/atomic_file.hpp"
#include "core/support/error.hpp"
#include "core/support/sha256.hpp"
#include "core/support/translation.hpp"

#include <fstream>

namespace npc {

Json LayerFolder::contents() const {
    std::uintmax_t files = 0;
    std::uintmax_t bytes = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder_)) {
        if (entry.path().filename() == "default.jpg") {
            ++files;
            bytes += entry.file_size();
        }
    }
    return {files, bytes};
}

std::optional<Json> LayerFolder::entryIfCurrent(const std::string& stamp) const {
    const Json stored = Json::parse(std::ifstream(record()), nullptr, false);
    return stored.is_object() && stored.value("stamp", Json()) == stamp &&
                   stored.value("contents", Json()) == contents()
               ? std::optional(stored.value("entry", Json()))
               : std::nullopt;
}

void LayerFolder::begin() const {
    remove();
    if (std::filesystem::exists(folder_) && !std::filesystem::is_empty(folder_)) {
        throw FileError(folder_, translated("it holds files that NPC Studio did not write; move them away"));
    }
    createFolder(folder_);
    writeFileAtomically(record(), "{}");
}

void LayerFolder::finish(const std::string& stamp, const Json& entry) const {
    writeFileAtomically(record(), jsonText({{"stamp", stamp}, {"contents", contents()}, {"entry", entry}}));
}

void LayerFolder::remove() const {
    if (std::filesystem::exists(record())) {
        // The record goes last, so that a folder that is half deleted is still known as ours.
        const std::vector<Path> parts(std::filesystem::directory_iterator(folder_), {});
        for (const Path& part : parts) {
            if (part != record()) {
                std::filesystem::remove_all(part);
            }
        }
        std::filesystem::remove_all(folder_);
    }
}

std::string webNameOf(const std::string& name) {
    std::string plain = asciiLower(name).substr(0, 40);
    std::ranges::replace_if(
        plain, [](char c) { return !isDigit(c) && (c < 'a' || c > 'z') && c != '_'; }, '-');
    return plain == name && !name.empty() ? plain : plain + "-" + sha256(name).substr(0, 6);
}

} // namespace npc
