#pragma once

#include "core/page/image_plane.hpp"

namespace npc {

bool hasImageExtension(const Path& file);
bool hasCameraRawExtension(const Path& file);

[[noreturn]] void refuseCameraRaw(const Path& file);
[[noreturn]] void refuseTruncated(const Path& file);
/// `detail` is what the decoder said, if anything.
[[noreturn]] void refuseUndecodable(const Path& file, const std::string& detail);

/// Throws unless `file` is an ordinary file with something in it.
void requireFile(const Path& file);

/// The format by the file's first bytes, whatever its name. Empty for ENVI, which has no
/// signature, and for anything that we do not read. Throws for camera raw.
std::optional<FileFormat> sniffFormat(const Path& file);

} // namespace npc
