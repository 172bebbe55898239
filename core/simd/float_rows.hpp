#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

// The loops of this folder are compiled for several instruction sets, and the best is chosen at run time.
// All do the same operations on each pixel in the same order, and so give the same bits.
namespace npc::simd {

enum class Join { Blur, Least, Greatest };

/// Joins each value with the two that lie `distance` away. Those at the ends, which lack one, are copied.
void joinAtDistance(Join join, std::span<const float> in, std::ptrdiff_t distance, float* out);

enum class SampleType { Byte, Word, Float };
constexpr int mostMixes = 6;

/// A band's part in some mixes: (value - centre) * weight.
struct MixTerm {
    const void* values;
    float centre;
    const float* weights; ///< One for each mix.
};

/// A rectangle in the terms and in the mixes. Strides are in values.
struct MixArea {
    int width;
    int height;
    std::ptrdiff_t termStride;
    std::ptrdiff_t mixStride;
};

void addToMixes(SampleType type, std::span<const MixTerm> terms, MixArea area, std::span<float* const> mixes);

} // namespace npc::simd
