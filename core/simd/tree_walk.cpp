#include "core/simd/tree_walk.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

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
    static constexpr std::size_t room = 2 * blockSize * groupSize + blockSize;

    alignas(64) std::array<std::int64_t, room> pixels;
    std::array<std::int64_t, room> links;
    std::size_t count = 0;
};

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
void walkGroup(const Trees& trees, const Trees::Link* roots, const std::int8_t* block, std::uint64_t wanted,
               Visits& leaves) {
    Visits ways;
    Visits forks;
    std::fill_n(ways.pixels.begin(), groupSize, static_cast<std::int64_t>(wanted));
    std::copy_n(roots, groupSize, ways.links.begin());
    ways.count = groupSize;
    leaves.count = 0;
    const Trees::Fork* all = trees.forks.data();
    for (sortOut(ways, forks, leaves); forks.count > 0; sortOut(ways, forks, leaves)) {
        for (std::size_t at = 0, count = forks.count; at < count; ++at) {
            const Trees::Fork& fork = all[forks.links[at]];
            const std::int64_t above =
                forks.pixels[at] &
                static_cast<std::int64_t>(pixelsAbove(block + fork.feature * blockSize, fork.threshold));
            ways.pixels[at] = forks.pixels[at] ^ above;
            ways.links[at] = fork.upTo;
            ways.pixels[count + at] = above;
            ways.links[count + at] = fork.above;
        }
        ways.count = 2 * forks.count;
    }
}

/// Adds the leaves' votes for up to four classes, for which a mask is unpacked once.
template <std::size_t... Index>
void addVotes(const Trees& trees, int firstClass, const Visits& leaves, float* sums,
              std::index_sequence<Index...> /*classes*/) {
    const hn::CappedTag<std::uint8_t, blockSize> tag;
    const std::uint8_t* table = trees.votes.data() + firstClass;
    const int classCount = trees.classCount;
    std::array<std::uint8_t, sizeof...(Index) * blockSize> bytes;
    for (std::size_t at = 0; at < blockSize; at += hn::Lanes(tag)) {
        std::array votes{(static_cast<void>(Index), hn::Zero(tag))...};
        for (std::size_t leaf = 0; leaf < leaves.count; ++leaf) {
            const std::uint64_t bits = static_cast<std::uint64_t>(leaves.pixels[leaf]) >> at;
            const auto there = hn::LoadMaskBits(tag, reinterpret_cast<const std::uint8_t*>(&bits));
            const std::uint8_t* ofLeaf = table + ~leaves.links[leaf] * classCount;
            ((votes[Index] += hn::IfThenElseZero(there, hn::Set(tag, ofLeaf[Index]))), ...);
        }
        (hn::StoreU(votes[Index], tag, bytes.data() + Index * blockSize + at), ...);
    }
    for (std::size_t at = 0; at < bytes.size(); ++at) {
        sums[firstClass * blockSize + at] += bytes[at];
    }
}

void voteOnBlock(const Trees& trees, const std::int8_t* block, std::uint64_t wanted, float* sums) {
    const hn::CappedTag<float, blockSize> tag;
    std::fill_n(sums, trees.classCount * blockSize, 0.0F);
    Visits leaves;
    for (std::size_t asked = groupSize; asked <= trees.roots.size() && wanted != 0; asked += groupSize) {
        walkGroup(trees, &trees.roots[asked - groupSize], block, wanted, leaves);
        for (int first = 0; first < trees.classCount; first += 4) {
            const auto add = [&](auto classes) HWY_ATTR { addVotes(trees, first, leaves, sums, classes); };
            const int left = trees.classCount - first;
            left == 1   ? add(std::make_index_sequence<1>())
            : left == 2 ? add(std::make_index_sequence<2>())
            : left == 3 ? add(std::make_index_sequence<3>())
                        : add(std::make_index_sequence<4>());
        }
        // Half a tree of the first group may dissent, and one and a half more of each further one.
        const auto trust = static_cast<float>(asked) - (1.5F * static_cast<float>(asked) / groupSize - 1);
        for (std::size_t at = 0; at < blockSize; at += hn::Lanes(tag)) {
            auto most = hn::Zero(tag);
            for (int index = 0; index < trees.classCount; ++index) {
                most = hn::Max(most, hn::LoadU(tag, sums + index * blockSize + at));
            }
            std::uint64_t decided = 0;
            hn::StoreMaskBits(tag, most >= hn::Set(tag, trust * votesOfTree),
                              reinterpret_cast<std::uint8_t*>(&decided));
            wanted &= ~(decided << at);
        }
    }
    for (std::size_t at = 0; at < blockSize; at += hn::Lanes(tag)) {
        auto total = hn::Zero(tag);
        for (int index = 0; index < trees.classCount; ++index) {
            total += hn::LoadU(tag, sums + index * blockSize + at);
        }
        total = hn::Max(total, hn::Set(tag, 1));
        for (int index = 0; index < trees.classCount; ++index) {
            float* ofClass = sums + index * blockSize + at;
            hn::StoreU(hn::LoadU(tag, ofClass) / total, tag, ofClass);
        }
    }
}

} // namespace npc::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace npc::simd {

HWY_EXPORT(voteOnBlock);

void voteOn(const Trees& trees, const std::int8_t* block, std::uint64_t wanted, float* probabilities) {
    HWY_DYNAMIC_DISPATCH(voteOnBlock)(trees, block, wanted, probabilities);
}

} // namespace npc::simd
#endif
