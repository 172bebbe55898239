#include "core/learn/training.hpp"
#include "core/pipeline/growing_segmentation.hpp"
#include "tests/core/bands/derived_fixture.hpp"

namespace npc::test {
namespace {

using Growing = Derived;

TEST_F(Growing, ALargeViewIsSketchedFromTruePixelsAndThenMadeExact) {
    // Fine ink on parchment averages to the bleed-through of the bottom rows, which a sketch must not see.
    truth = 1 + 2 * noise({2400, 1900}, CV_8U, 0, 2);
    truth.rowRange(1500, 1900) = 2;
    strokes = cv::Mat::zeros(truth.size(), CV_8U);
    for (int i = 0; i < 36; ++i) {
        const cv::Rect patch(100 + i % 6 * 400, 100 + i / 6 * 320, 8, 8);
        truth(patch).copyTo(strokes(patch));
    }
    const BandStack stack({Band::fromImage(bandOver(truth, 2000, 1))});
    const auto rule = std::make_shared<const ForestRule>(learnForest(stack, LabelMap::fromImage(strokes)));
    GrowingSegmentation growing(
        [&](cv::Rect area) { return rule->classify(stack, area); },
        [&](const LevelArea& part) { return rule->sketch(stack, part.area, part.level); },
        LabelMap(truth.size()));
    const cv::Rect page({}, truth.size());
    const cv::Rect corner(0, 0, 512, 256);
    EXPECT_FALSE(growing.sketch(corner, {}));
    ASSERT_TRUE(growing.sketch(page, {}));
    cv::Mat sketched;
    cv::Mat expected;
    cv::resize(growing.found().region(page), sketched, truth.size() / 2, 0, 0, cv::INTER_NEAREST);
    cv::resize(truth, expected, truth.size() / 2, 0, 0, cv::INTER_NEAREST);
    EXPECT_LT(cv::countNonZero(sketched != expected), static_cast<int>(expected.total() / 100));

    EXPECT_TRUE(growing.isSketched(corner));
    growing.fill(corner, {}, {}, [] {});
    growing.sketch(page, {});
    EXPECT_FALSE(growing.isSketched(corner));
    EXPECT_TRUE(growing.isSketched(page));
    EXPECT_TRUE(samePixels(growing.found().region(corner), rule->classify(stack, corner)));
}

} // namespace
} // namespace npc::test
