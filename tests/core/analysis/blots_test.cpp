#include "core/analysis/blots.hpp"
#include "tests/support/fixtures.hpp"

#include <gtest/gtest.h>
#include <opencv2/imgproc.hpp>

namespace npc::test {
namespace {

TEST(Blots, AClickBesideABlotTakesAllOfItHoweverLittleWasSegmented) {
    const cv::Point centre(60, 50);
    cv::Mat1b values(100, 120, 200);
    cv::circle(values, centre, 4, 40, cv::FILLED);
    for (const int foundRadius : {-1, 0, 2, 4}) {
        cv::Mat1b ids(values.size(), 2);
        if (foundRadius >= 0) {
            cv::circle(ids, centre, foundRadius, 1, cv::FILLED);
        }
        LabelMap retouches(values.size());
        paint(retouches,
              blotAt(
                  {centre + cv::Point(5, 1), 6, 48, 0.1, 3}, [&](cv::Rect area) { return ids(area); },
                  {{Band::fromImage(values), {0, 255}}}, retouches.grid().bounds()),
              255);
        EXPECT_TRUE(samePixels(retouches.region(retouches.grid().bounds()), values == 40)) << foundRadius;
    }
}

TEST(Blots, AClickOnALongMarkTakesItsSoftEdgeButNoStrongerMark) {
    cv::Mat1b values(100, 300, 200);
    values.rowRange(45, 55) = 160;
    values.rowRange(47, 53) = 110;
    values.colRange(170, 176) = 20;
    cv::Mat1b ids(values.size(), 2);
    ids.setTo(1, values < 200);
    LabelMap retouches(values.size());
    paint(retouches,
          blotAt(
              {{150, 50}, 2, 48, 0.1, 3}, [&](cv::Rect area) { return ids(area); },
              {{Band::fromImage(values), {0, 255}}}, retouches.grid().bounds()),
          255);
    const cv::Rect aroundClick(110, 0, 66, 100);
    EXPECT_TRUE(
        samePixels(retouches.region(aroundClick), (values(aroundClick) < 200) & (values(aroundClick) > 20)));
}

} // namespace
} // namespace npc::test
