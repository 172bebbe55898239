#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace npc::simd {

/// Trees are asked about so many pixels at once. A block has that many bytes of one feature after another.
constexpr int blockSize = 64;
/// Trees are walked side by side in groups of this many.
constexpr int groupSize = 8;
/// What a tree has to share out among the classes. A group's votes fit a byte.
constexpr int votesOfTree = 31;

constexpr int mostClasses = 255;

struct Trees {
    /// A fork's index, or the complement of a leaf's.
    using Link = std::int32_t;

    struct Fork {
        std::uint16_t feature = 0;
        std::int8_t threshold = 0;
        Link upTo = 0;
        Link above = 0;
    };

    int classCount = 0;
    std::vector<Link> roots{};
    std::vector<Fork> forks{};
    std::vector<std::uint8_t> votes{}; ///< For each leaf, of each class.
};

/// Blocks that are walked together, so that the steps of one fill the waits of another.
struct Batch {
    static constexpr int capacity = 4;

    const std::int8_t* blocks = nullptr;
    int stride = 0; ///< From one block to the next.
    int count = 0;
    std::array<std::uint64_t, capacity> wanted{}; ///< A bit for each pixel.
};

/// Writes the probabilities of each class in each block in turn, and 0 for pixels that are not wanted.
/// A pixel is not put to further groups once its vote is decided, whatever its neighbours need.
void voteOn(const Trees& trees, const Batch& batch, float* probabilities);

} // namespace npc::simd
