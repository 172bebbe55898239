#include "core/analysis/blots.hpp"
#include "tests/support/fixtures.hpp"

#include <gtest/gtest.h>
#include <opencv2/imgproc.hpp>

namespace npc::test {
namespace {

cv::Mat blotOf(const cv::Mat1b& values, const cv::Mat1b& ids, cv::Point click, int slack) {
    LabelMap retouches(values.size());
    paint(retouches,
          blotAt(
              {click, slack, 48, 0.1, 3}, [&](cv::Rect area) { return ids(area); },
              {{Band::fromImage(values), {0, 255}}}, retouches.grid().bounds()),
          255);
    return retouches.region(retouches.grid().bounds());
}

TEST(Blots, AClickBesideABlotTakesAllOfItHoweverLittleWasSegmented) {
    const cv::Point centre(60, 50);
    cv::Mat1b values(100, 120, 200);
    cv::circle(values, centre, 4, 40, cv::FILLED);
    for (const int foundRadius : {-1, 0, 2, 4}) {
        cv::Mat1b ids(values.size(), 2);
        if (foundRadius >= 0) {
            cv::circle(ids, centre, foundRadius, 1, cv::FILLED);
        }
        const cv::Mat blot = blotOf(values, ids, centre + cv::Point(5, 1), 6);
        EXPECT_TRUE(samePixels(blot, values == 40)) << foundRadius;
    }
}

TEST(Blots, AClickOnALongMarkTakesItsEdgeAndHeartButNoStrongerMark) {
    cv::Mat1b values(100, 300, 200);
    values.rowRange(45, 55) = 160;
    values.rowRange(47, 53) = 110;
    values.colRange(170, 176) = 20;
    values(cv::Rect(130, 49, 2, 2)) = 60;
    cv::Mat1b ids(values.size(), 2);
    ids.setTo(1, values < 200);
    const cv::Mat blot = blotOf(values, ids, cv::Point(150, 50), 2);
    const cv::Rect aroundClick(110, 0, 66, 100);
    EXPECT_TRUE(samePixels(blot(aroundClick), (values(aroundClick) < 200) & (values(aroundClick) > 20)));
}

TEST(Blots, AClickOnASmudgeSparesTheShortWordThatItTouches) {
    cv::Mat1b values(100, 120, 200);
    values(cv::Rect(35, 40, 50, 5)) = 20;
    values(cv::Rect(55, 45, 9, 9)) = 110;
    cv::Mat1b ids(values.size(), 2);
    ids.setTo(1, values < 200);
    const cv::Mat blot = blotOf(values, ids, cv::Point(59, 49), 2);
    EXPECT_TRUE(samePixels(blot, values == 110));
}

} // namespace
} // namespace npc::test
