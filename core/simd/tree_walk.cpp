#include "core/simd/tree_walk.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <memory>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/simd/tree_walk.cpp"
#include <hwy/foreach_target.h>
// After the line above, which reads this file once for each instruction set.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace npc::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

static_assert(std::endian::native == std::endian::little, "Masks of pixels are read as bytes.");

/// Sets of pixels that have come to one fork or leaf. Neighbours mostly take one way, and so share its cost.
struct Visits {
    /// A pixel is at one place in each tree, each fork has two ways, and vectors overhang.
    static constexpr std::size_t room = 2 * Batch::capacity * blockSize * groupSize + blockSize;

    alignas(64) std::array<std::int64_t, room> pixels;
    std::array<std::int64_t, room> links; ///< The link above the number of the block.
    std::size_t count = 0;
};

struct Walk {
    Visits ways;
    Visits forks;
    Visits leaves;
};

HWY_INLINE std::int64_t linkFor(std::int64_t link, std::uint32_t block) {
    return link << 32 | block;
}

HWY_INLINE std::uint64_t pixelsAbove(const std::int8_t* values, std::int8_t threshold) {
    const hn::CappedTag<std::int8_t, blockSize> tag;
    std::uint64_t above = 0;
    for (std::size_t at = 0; at < blockSize; at += hn::Lanes(tag)) {
        std::uint64_t bits = 0;
        hn::StoreMaskBits(tag, hn::LoadU(tag, values + at) > hn::Set(tag, threshold),
                          reinterpret_cast<std::uint8_t*>(&bits));
        above |= bits << at;
    }
    return above;
}

/// The places of each byte's set bits. Highway 1.0's own Compress copies such a table at every call.
alignas(64) constexpr auto setBits = [] {
    std::array<std::array<std::int64_t, 8>, 256> places{};
    for (unsigned byte = 0; byte < places.size(); ++byte) {
        for (unsigned left = byte, count = 0; left != 0; left &= left - 1) {
            places[byte][count++] = std::countr_zero(left);
        }
    }
    return places;
}();

/// Appends the ways that any pixel took to `forks` or to `leaves`.
HWY_INLINE void sortOut(const Visits& ways, Visits& forks, Visits& leaves) {
    const hn::CappedTag<std::int64_t, 8> tag;
    std::size_t forkCount = 0;
    std::size_t leafCount = leaves.count;
    for (std::size_t at = 0, count = ways.count; at < count; at += hn::Lanes(tag)) {
        const auto pixels = hn::LoadU(tag, &ways.pixels[at]);
        const auto links = hn::LoadU(tag, &ways.links[at]);
        const auto taken =
            hn::AndNot(pixels == hn::Zero(tag), hn::FirstN(tag, std::min(count - at, hn::Lanes(tag))));
        const auto isLeaf = links < hn::Zero(tag);
        const auto keep = [&](auto which, Visits& to, std::size_t& end) HWY_ATTR {
            std::uint64_t bits = 0;
            hn::StoreMaskBits(tag, which, reinterpret_cast<std::uint8_t*>(&bits));
            const auto order = hn::SetTableIndices(tag, setBits[bits].data());
            hn::StoreU(hn::TableLookupLanes(pixels, order), tag, &to.pixels[end]);
            hn::StoreU(hn::TableLookupLanes(links, order), tag, &to.links[end]);
            end += hn::CountTrue(tag, which);
        };
        keep(hn::AndNot(isLeaf, taken), forks, forkCount);
        keep(hn::And(isLeaf, taken), leaves, leafCount);
    }
    forks.count = forkCount;
    leaves.count = leafCount;
}

/// Goes down a level at a time, so that no step waits for another and no way has to be foreseen.
void walkGroup(const Trees& trees, const Trees::Link* roots, const Batch& batch, Walk& walk) {
    auto& [ways, forks, leaves] = walk;
    ways.count = leaves.count = 0;
    for (int tree = 0; tree < groupSize; ++tree) {
        for (int block = 0; block < batch.count; ++block) {
            ways.pixels[ways.count] = static_cast<std::int64_t>(batch.wanted[block]);
            ways.links[ways.count++] = linkFor(roots[tree], block);
        }
    }
    const Trees::Fork* all = trees.forks.data();
    const std::int8_t* blocks = batch.blocks;
    const std::size_t stride = batch.stride;
    for (sortOut(ways, forks, leaves); forks.count > 0; sortOut(ways, forks, leaves)) {
        for (std::size_t at = 0, count = forks.count; at < count; ++at) {
            const auto block = static_cast<std::uint32_t>(forks.links[at]);
            const auto& [feature, threshold, upTo, above] = all[forks.links[at] >> 32];
            const std::int64_t pixels = forks.pixels[at];
            const auto higher = static_cast<std::int64_t>(
                pixelsAbove(blocks + block * stride + feature * blockSize, threshold));
            ways.pixels[at] = pixels & ~higher;
            ways.pixels[count + at] = pixels & higher;
            ways.links[at] = linkFor(upTo, block);
            ways.links[count + at] = linkFor(above, block);
        }
        ways.count = 2 * forks.count;
    }
}

/// `votes` has a block of bytes for each class in each block.
void countVotes(const Trees& trees, const Visits& leaves, std::uint8_t* votes) {
    const hn::CappedTag<std::uint8_t, blockSize> tag;
    const std::uint8_t* table = trees.votes.data();
    const std::size_t classCount = trees.classCount;
    for (std::size_t leaf = 0, count = leaves.count; leaf < count; ++leaf) {
        const std::uint8_t* ofLeaf = table + ~(leaves.links[leaf] >> 32) * classCount;
        std::uint8_t* ofBlock =
            votes + static_cast<std::uint32_t>(leaves.links[leaf]) * classCount * blockSize;
        for (std::size_t at = 0; at < blockSize; at += hn::Lanes(tag)) {
            const std::uint64_t bits = static_cast<std::uint64_t>(leaves.pixels[leaf]) >> at;
            const auto there = hn::LoadMaskBits(tag, reinterpret_cast<const std::uint8_t*>(&bits));
            for (std::size_t index = 0; index < classCount; ++index) {
                std::uint8_t* sum = ofBlock + index * blockSize + at;
                hn::StoreU(hn::LoadU(tag, sum) + hn::IfThenElseZero(there, hn::Set(tag, ofLeaf[index])), tag,
                           sum);
            }
        }
    }
}

/// The pixels of a block of which some class has so many votes.
std::uint64_t pixelsWith(float votes, const float* sums, int classCount) {
    const hn::CappedTag<float, blockSize> tag;
    std::uint64_t pixels = 0;
    for (std::size_t at = 0; at < blockSize; at += hn::Lanes(tag)) {
        auto most = hn::Zero(tag);
        for (int index = 0; index < classCount; ++index) {
            most = hn::Max(most, hn::LoadU(tag, sums + index * blockSize + at));
        }
        std::uint64_t bits = 0;
        hn::StoreMaskBits(tag, most >= hn::Set(tag, votes), reinterpret_cast<std::uint8_t*>(&bits));
        pixels |= bits << at;
    }
    return pixels;
}

void makeShares(float* sums, int classCount) {
    const hn::CappedTag<float, blockSize> tag;
    for (std::size_t at = 0; at < blockSize; at += hn::Lanes(tag)) {
        auto total = hn::Zero(tag);
        for (int index = 0; index < classCount; ++index) {
            total += hn::LoadU(tag, sums + index * blockSize + at);
        }
        total = hn::Max(total, hn::Set(tag, 1));
        for (int index = 0; index < classCount; ++index) {
            float* ofClass = sums + index * blockSize + at;
            hn::StoreU(hn::LoadU(tag, ofClass) / total, tag, ofClass);
        }
    }
}

void voteOnBatch(const Trees& trees, Batch batch, float* sums) {
    thread_local const auto walk = std::make_unique<Walk>();
    const int inBlock = trees.classCount * blockSize;
    const int inBatch = batch.count * inBlock;
    alignas(blockSize) std::array<std::uint8_t, Batch::capacity * blockSize * mostClasses> votes;
    std::fill_n(sums, inBatch, 0.0F);
    for (std::size_t asked = groupSize; asked <= trees.roots.size(); asked += groupSize) {
        walkGroup(trees, &trees.roots[asked - groupSize], batch, *walk);
        std::fill_n(votes.begin(), inBatch, 0);
        countVotes(trees, walk->leaves, votes.data());
        for (int at = 0; at < inBatch; ++at) {
            sums[at] += votes[at];
        }
        // One tree of the first group may dissent, and three of each further one.
        const auto enough = static_cast<float>(asked) - (3 * static_cast<float>(asked) / groupSize - 2);
        for (int block = 0; block < batch.count; ++block) {
            batch.wanted[block] &=
                ~pixelsWith(enough * votesOfTree, sums + block * inBlock, trees.classCount);
        }
    }
    for (int block = 0; block < batch.count; ++block) {
        makeShares(sums + block * inBlock, trees.classCount);
    }
}

} // namespace npc::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace npc::simd {

HWY_EXPORT(voteOnBatch);

void voteOn(const Trees& trees, const Batch& batch, float* probabilities) {
    HWY_DYNAMIC_DISPATCH(voteOnBatch)(trees, batch, probabilities);
}

} // namespace npc::simd
#endif
