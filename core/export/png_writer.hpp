#pragma once

#include "core/export/image_writer.hpp"
#include "core/support/atomic_file.hpp"

namespace npc {

/// For 8 and 16 bits. Uses zlib directly, because libpng and GDAL compress on one core only.
void writePng(const AtomicFile& output, const StreamedImage& image, const Job& job);

} // namespace npc
