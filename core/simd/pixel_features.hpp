#pragma once

#include "core/simd/tree_walk.hpp"

#include <array>
#include <cstddef>
#include <span>

namespace npc::simd {

// A blur is named by its deviation in the level's pixels, roughly. Low and High are the extremes nearby.
// Opened and Closed are the background of thin bright and of thin dark marks.
enum NearImage { Raw, Blur1, Blur2, Blur3, NearLow, NearHigh, NearCount };
enum FarImage { Blur6, Blur12, Blur30, FarLow, FarHigh, Opened, Closed, Spread, WideLow, WideHigh, FarCount };

constexpr int featuresPerChannel = 31;
/// A far pixel is as wide as so many near ones.
constexpr int farSide = 4;
constexpr int blockWidth = blockSize / farSide;

/// One channel's filtered images. The origin is the first near pixel beyond the centre of a far one.
struct FilteredChannel {
    std::array<const float*, NearCount> nearImages;
    std::array<const float*, FarCount> farImages;
    int nearStride;
    int farStride;
};

/// Takes a feature to a signed byte: value * factor + offset, rounded and clamped.
struct ByteScale {
    float factor = 0;
    float offset = 0; ///< A whole number of less than a million.
};

void toBytes(std::span<const float> values, ByteScale scale, std::int8_t* bytes);

/// Writes a row of each feature, with a value for each of the pixels at `xs` and `ys`.
void describePixels(const FilteredChannel& channel, std::span<const int> xs, const int* ys, float* rows,
                    std::ptrdiff_t stride);

/// Writes the same features as bytes, for `count` blocks of blockWidth by farSide pixels from (x, y)
/// rightwards. Those are multiples of the sides of a block.
void describeBlocks(const FilteredChannel& channel, int x, int y, int count, const ByteScale* scales,
                    std::int8_t* blocks, std::ptrdiff_t stride);

} // namespace npc::simd
