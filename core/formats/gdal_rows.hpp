#pragma once

#include "core/formats/row_source.hpp"

namespace npc {

/// Stands for a masked plane's mask among the stored channels.
constexpr int maskChannel = 1 << 20;

/// The rows of a plane that has no decoder of its own.
std::unique_ptr<RowSource> gdalRowsOf(const ImagePlane& plane);

} // namespace npc
