#pragma once

#include <cstdint>
#include <vector>

namespace npc::simd {

/// Trees are asked about so many pixels at once. A block has that many bytes of one feature after another.
constexpr int blockSize = 64;
/// Trees are walked side by side in groups of this many.
constexpr int groupSize = 8;
/// What a tree has to share out among the classes. A group's votes fit a byte.
constexpr int votesOfTree = 31;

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

/// Writes a block of probabilities, a class's after another's. `wanted` has a bit for each pixel; the others
/// get 0. A pixel is not put to further groups once its vote is decided, whatever the rest of the block
/// needs.
void voteOn(const Trees& trees, const std::int8_t* block, std::uint64_t wanted, float* probabilities);

} // namespace npc::simd
