#include "core/project/schema.hpp"

#include <fmt/core.h>
#include <zlib.h>

namespace npc::schema {
namespace {

std::int64_t checksumOfParts(const std::string& key, std::string_view content) {
    const uLong start = crc32_z(0, reinterpret_cast<const Bytef*>(key.data()), key.size());
    return static_cast<std::int64_t>(
        content.empty() ? start
                        : crc32_z(start, reinterpret_cast<const Bytef*>(content.data()), content.size()));
}

} // namespace

std::int64_t checksumOf(const std::string& name, const std::string& json) {
    return checksumOfParts(name + ":", json);
}

std::int64_t checksumOf(const TileKey& key, std::string_view runs) {
    return checksumOfParts(fmt::format("{},{},{}:", key.labelSet, key.row, key.column), runs);
}

std::string_view bytesOf(const LabelRuns& runs) {
    static_assert(sizeof(LabelRun) == 4, "the file holds runs as they lie in memory");
    return {reinterpret_cast<const char*>(runs.data()), runs.size() * sizeof(LabelRun)};
}

LabelTile tileFromBytes(std::string_view bytes, cv::Size size) {
    LabelRuns runs;
    for (; bytes.size() >= 4; bytes.remove_prefix(4)) {
        const auto byte = [&](int i) { return static_cast<std::uint8_t>(bytes[i]); };
        const LabelRun run{byte(0), byte(1), byte(2), byte(3)};
        const bool inOrder =
            runs.empty() || std::pair(runs.back().y, runs.back().last) < std::pair(run.y, run.first);
        if (!inOrder || run.first > run.last || run.last >= size.width || run.y >= size.height ||
            run.id == noClass) {
            return nullptr;
        }
        appendRun(runs, run);
    }
    return bytes.empty() ? makeTile(std::move(runs)) : nullptr;
}

bool Rows::add(const std::string& name, const std::string& json, std::int64_t checksum) {
    return checksum == checksumOf(name, json) && records.try_emplace(name, json).second;
}

bool Rows::add(const TileKey& key, const std::string& runs, std::int64_t checksum) {
    return checksum == checksumOf(key, runs) && tiles.try_emplace(key, runs).second;
}

} // namespace npc::schema
