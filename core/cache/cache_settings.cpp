#include "core/cache/cache_settings.hpp"

#include "core/support/atomic_file.hpp"
#include "core/support/system.hpp"

#include <nlohmann/json.hpp>

#include <fstream>

namespace npc {
namespace {

Path settingsFile() {
    return userFolder(UserFolder::Config) / "cache.json";
}

Path folderOfEnvironment() {
    return pathInEnvironment("NPC_CACHE_DIR");
}

CacheSettings savedSettings() {
    CacheSettings settings{userFolder(UserFolder::Cache) / "bands"};
    const auto saved = nlohmann::json::parse(std::ifstream(settingsFile()), nullptr, false);
    if (saved.contains("folder") && saved["folder"].is_string()) {
        settings.folder = pathFromUtf8(saved["folder"].get<std::string>());
    }
    if (saved.contains("capacity_bytes") && saved["capacity_bytes"].is_number_unsigned()) {
        settings.capacity = saved["capacity_bytes"];
    }
    return settings;
}

} // namespace

CacheSettings CacheSettings::load() {
    CacheSettings settings = savedSettings();
    settings.folder = folderOfEnvironment().empty() ? settings.folder : folderOfEnvironment();
    return settings;
}

void CacheSettings::save() const {
    createFolder(settingsFile().parent_path());
    // The variable holds for one run, and must not replace the user's choice.
    const Path chosen = folder == folderOfEnvironment() ? savedSettings().folder : folder;
    const nlohmann::json saved{{"folder", toUtf8(chosen)}, {"capacity_bytes", capacity}};
    writeFileAtomically(settingsFile(),
                        saved.dump(1, ' ', false, nlohmann::json::error_handler_t::replace) + "\n");
}

} // namespace npc
