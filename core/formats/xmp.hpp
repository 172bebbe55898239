#pragma once

#include <map>
#include <string>

namespace npc {

/// Texts in UTF-8 that describe an image. Keys that start with NPC_ are our own.
using ImageMetadata = std::map<std::string, std::string>;

/// The other keys, which are those of PNG.
namespace tag {
constexpr const char* creator = "Author";
constexpr const char* rights = "Copyright";
constexpr const char* identifier = "Identifier";
constexpr const char* description = "Description";
constexpr const char* software = "Software";
/// In a TIFF, which has no standard tag for it.
constexpr const char* noData = "NPC_NO_DATA";
constexpr const char* method = "NPC_METHOD";
} // namespace tag

std::string xmpPacketOf(const ImageMetadata& metadata);
/// The properties that have a key above, and our own. Empty if the packet is not XML.
ImageMetadata metadataInXmp(std::string_view packet);

} // namespace npc
