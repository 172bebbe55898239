#pragma once

#include "core/export/image_writer.hpp"
#include "core/support/atomic_file.hpp"

namespace npc {

/// Tiled and deflated; BigTIFF where the image may need it.
void writeTiff(const AtomicFile& output, const StreamedImage& image, const Job& job);

} // namespace npc
