#pragma once

#include "core/page/image_plane.hpp"
#include "core/support/limits.hpp"

namespace npc {

/// The number of the plane that rowStackOf gives. No directory has it.
constexpr int rowStackNumber = limits::bands;

/// The cube of `shape`, height by width by bands, whose rows are the file's directories.
ImagePlane rowStackOf(const Path& file, const std::vector<std::int64_t>& shape, bool guessed);

/// When libtiff turns CMYK, Lab or YCbCr into RGB for GDAL, it also flips each strip by the orientation tag.
/// Such a plane gets a decoder that leaves the turning to us.
void readUnturnedIfConverted(ImagePlane& plane);

} // namespace npc
