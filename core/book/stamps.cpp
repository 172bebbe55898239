#include "core/book/stamps.hpp"

#include "core/pagelist/page_names.hpp"
#include "core/project/project_reader.hpp"
#include "core/project/records.hpp"
#include "core/support/sha256.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace npc {

std::string stampOfWork(const Project& project) {
    schema::Records records = schema::recordsOf(project, "/", "");
    nlohmann::json bands = nlohmann::json::parse(records["bands"]);
    bands.erase("files");
    bands.erase("derived");
    nlohmann::json settings = nlohmann::json::parse(records["settings"]);
    std::string text = bands.dump() + records["classes"] + records["details"] + settings["region"].dump() +
                       (settings.contains("scale") ? settings["scale"].dump() : "");
    for (const LabelMap* map : {&project.labelling.labels, &project.labelling.retouches}) {
        text += '|';
        for (const auto& [index, tile] : map->tiles()) {
            text.append(std::to_string(index)).append(schema::bytesOf(*tile));
        }
    }
    return sha256(text);
}

std::string stampOfFiles(const std::vector<Path>& files) {
    std::string text;
    const auto addFile = [&](const Path& file) {
        const auto stamp = stampOf(file);
        // Only samples of a large file are read, so there its date counts too.
        text += fmt::format("{} {} {}|", toUtf8(file.filename()), sampledSumOf(file),
                            stamp.bytes > sampledWhole ? stamp.modified : 0);
    };
    for (const Path& file : files) {
        try {
            // A run may write into the page's own folder.
            if (isResultFile(file) && files.size() > 1 &&
                std::filesystem::exists(file.parent_path() / "segmentation.png")) {
                continue;
            }
            if (!isProjectFile(file)) {
                addFile(file);
                continue;
            }
            const Project project = readProject(file).project;
            text += stampOfWork(project);
            for (const FileRecord& record : project.files) {
                const Path nearby = file.parent_path() / record.relative;
                addFile(std::filesystem::exists(nearby) ? nearby : record.absolute);
            }
        } catch (const std::runtime_error& error) {
            text += error.what();
        }
    }
    return sha256(text);
}

} // namespace npc
