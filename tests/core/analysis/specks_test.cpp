#include "core/analysis/specks.hpp"
#include "tests/support/fixtures.hpp"

namespace npc::test {
namespace {

TEST(Specks, GoToTheClassAroundThemUpToTheChosenSize) {
    cv::Mat ids(40, 40, CV_8U, 3);
    ids({20, 20, 7, 1}) = 1;
    const cv::Mat expected = ids.clone();
    ids({5, 5, 3, 2}) = 1;
    EXPECT_TRUE(samePixels(
        withoutSpecks([&](cv::Rect area) { return ids(area); }, ids.size(), {6})({0, 0, 40, 40}), expected));
}

TEST(Specks, AreRemovedAlikeInTilesAndWhole) {
    const cv::Mat ids = noise({600, 380}, CV_8U, 1, 4);
    const Segmentation cleaned = withoutSpecks([&](cv::Rect area) { return ids(area); }, ids.size(), {6});
    const cv::Mat untiled = cleaned({{0, 0}, ids.size()});
    EXPECT_GT(cv::countNonZero(untiled != ids), 1000);
    EXPECT_TRUE(samePixels(cleaned({256, 100, 256, 256}), untiled({256, 100, 256, 256})));
}

} // namespace
} // namespace npc::test
