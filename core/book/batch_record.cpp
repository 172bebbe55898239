#include "core/book/batch_record.hpp"

#include "core/support/atomic_file.hpp"
#include "core/support/error.hpp"
#include "core/support/sha256.hpp"

#include <algorithm>
#include <fstream>

namespace npc {
namespace {

bool isAsWritten(const Path& folder, const std::pair<const std::string, std::string>& file) {
    try {
        return sampledSumOf(folder / pathFromUtf8(file.first)) == file.second;
    } catch (const FileError&) {
        return false;
    }
}

} // namespace

std::optional<BatchRecord> BatchRecord::read(const Path& folder) {
    try {
        const Json json = Json::parse(std::ifstream(folder / "result.json"));
        BatchRecord record{{json.at("stamp"), json.at("wanted")}, json.at("pages"), json.at("files")};
        const auto isSound = [](const Json& page) {
            return page.at("page").is_string() &&
                   (page.at("status") == "done" || page.at("error").is_string());
        };
        const auto leavesFolder = [](const auto& file) { return pathFromUtf8(file.first).has_parent_path(); };
        return record.pages.is_array() && std::ranges::all_of(record.pages, isSound) &&
                       std::ranges::none_of(record.files, leavesFolder)
                   ? std::optional(std::move(record))
                   : std::nullopt;
    } catch (const Json::exception&) {
        return std::nullopt;
    }
}

void BatchRecord::write(const Path& folder) const {
    writeFileAtomically(folder / "result.json", jsonText({{"schema", jsonSchema},
                                                          {"stamp", stamp.source},
                                                          {"wanted", stamp.wanted},
                                                          {"pages", pages},
                                                          {"files", files}}));
}

bool BatchRecord::isCurrent(const Path& folder, const BatchStamp& now) const {
    return stamp.source == now.source && stamp.wanted == now.wanted &&
           std::ranges::all_of(files, [&](const auto& file) { return isAsWritten(folder, file); });
}

BatchRecord BatchRecord::restart(const Path& folder, const BatchStamp& now,
                                 const std::vector<Path>& inputs) const {
    BatchRecord next{now, Json::array(), {}};
    for (const auto& file : files) {
        const Path path = folder / pathFromUtf8(file.first);
        if (!isAsWritten(folder, file) ||
            std::ranges::any_of(inputs, [&](const Path& input) { return isSameFile(input, path); })) {
            continue;
        }
        if (stamp.source == now.source) {
            next.files.insert(file);
        } else {
            std::filesystem::remove(path);
        }
    }
    return next;
}

} // namespace npc
