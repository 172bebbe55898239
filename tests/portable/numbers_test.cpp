#include "core/contrast/potential_contrast.hpp"
#include "core/simd/tree_walk.hpp"
#include "core/support/text.hpp"

#include <gtest/gtest.h>

#include <numeric>

namespace npc::test {
namespace {

TEST(Portable, NpcIsTheShareThatTheClassesDoNotHaveInCommon) {
    ClassHistograms counts(3);
    counts.add(1, std::vector{0, 0, 0, 1});
    counts.add(2, std::vector{1, 2});
    EXPECT_EQ(normalizedPotentialContrast(relativeHistograms(counts)), 0.75);
}

TEST(Portable, NumbersAreReadWholeOrNotAtAll) {
    EXPECT_EQ(parseNumber(" -8.5e2 "), -850);
    for (const char* text : {"", "1,5", "1e999", "nan", "0x10", "+1"}) {
        EXPECT_FALSE(parseNumber(text)) << text;
    }
}

TEST(Portable, TreesSendEachPixelOfABlockItsOwnWay) {
    using namespace simd;
    const Trees trees{
        2, std::vector<Trees::Link>(groupSize, 0), {{0, 40, ~0, ~1}}, {votesOfTree, 0, 0, votesOfTree}};
    std::array<std::int8_t, blockSize> block{};
    std::iota(block.begin(), block.end(), std::int8_t{0});
    std::array<float, 2 * blockSize> found{};
    voteOn(trees, {block.data(), blockSize, 1, {~std::uint64_t{1}}}, found.data());
    for (int pixel = 0; pixel < blockSize; ++pixel) {
        EXPECT_EQ(found[pixel], pixel > 0 && pixel <= 40 ? 1 : 0) << pixel;
        EXPECT_EQ(found[blockSize + pixel], pixel > 40 ? 1 : 0) << pixel;
    }
}

} // namespace
} // namespace npc::test
