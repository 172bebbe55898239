#pragma once

#include <cstdint>

namespace npc::limits {

/// One gigapixel, counted generously so that 32,768 x 32,768 fits.
constexpr std::int64_t pixelsPerBand = std::int64_t{1} << 30;
/// Bands are read in strips of full width, so the width bounds the memory.
constexpr int pixelsPerSide = 1 << 18;
constexpr int bands = 2048;
constexpr int classes = 64;
constexpr int bins = 65536;

} // namespace npc::limits
