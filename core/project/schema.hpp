#pragma once

#include "core/labels/label_tile.hpp"

#include <map>
#include <string>

// The rows of a project file. docs/project-file.md describes the format.
namespace npc::schema {

constexpr int formatVersion = 3;
constexpr int applicationId = 0x4e504353; // "NPCS"
constexpr int pageBytes = 4096;

constexpr const char* recordsTable =
    "CREATE TABLE records (name TEXT PRIMARY KEY, json TEXT NOT NULL, crc32 INTEGER NOT NULL)";
constexpr const char* tilesTable =
    "CREATE TABLE tiles (label_set INTEGER NOT NULL, tile_row INTEGER NOT NULL, tile_column INTEGER NOT "
    "NULL, "
    "runs BLOB NOT NULL, crc32 INTEGER NOT NULL, PRIMARY KEY (label_set, tile_row, tile_column))";

/// JSON texts by name.
using Records = std::map<std::string, std::string>;

/// The retouches of the labels, or of a snapshot, are the label set of that id plus this.
constexpr std::int64_t retouchSets = std::int64_t{1} << 32;

struct TileKey {
    std::int64_t labelSet = 0; ///< 0 for the labels, or a snapshot's id.
    std::int64_t row = 0;
    std::int64_t column = 0;

    auto operator<=>(const TileKey&) const = default;
};

std::int64_t checksumOf(const std::string& name, const std::string& json);
std::int64_t checksumOf(const TileKey& key, std::string_view runs);

std::string_view bytesOf(const LabelRuns& runs);
/// Null unless the bytes are runs in order that lie within a tile of this size.
LabelTile tileFromBytes(std::string_view bytes, cv::Size size);

/// The rows of a file whose checksums hold.
struct Rows {
    Records records;
    std::map<TileKey, std::string> tiles;

    // Each returns whether the row was sound.
    bool add(const std::string& name, const std::string& json, std::int64_t checksum);
    bool add(const TileKey& key, const std::string& runs, std::int64_t checksum);
};

} // namespace npc::schema
