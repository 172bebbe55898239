#pragma once

#include "core/formats/row_source.hpp"

namespace npc {

/// Reads a PNG of 8 or 16 bits that is not interlaced. ISA-L inflates labels, which are long runs, many times
/// as fast as libpng's zlib. At the first thing that is not as usual it hands over to GDAL, so that libpng
/// alone judges what is damaged.
std::unique_ptr<RowSource> pngRowsOf(const ImagePlane& plane);

} // namespace npc
