#include "core/labels/flood.hpp"
#include "tests/support/fixtures.hpp"

namespace npc::test {
namespace {

TEST(Flood, ThatLeaksStopsAtItsReach) {
    const Flood leak = floodFrom({{Band::fromImage(cv::Mat::zeros(10, 3000, CV_8U)), {0, 255}}}, {500, 5},
                                 0.1, {0, 0, 3000, 10});
    EXPECT_TRUE(leak.cutOff);
    EXPECT_EQ(leak.shape.at(0).end, 1501);
}

TEST(Flood, JudgesByEveryBandThatIsShown) {
    // A red pigment beside a grey stamp that is as light in red.
    const cv::Mat red(10, 20, CV_8U, 150);
    cv::Mat green = red.clone();
    green.colRange(0, 8) = 30;
    const auto widthFilled = [](const std::vector<ShownBand>& shown) {
        return floodFrom(shown, {2, 5}, 0.1, {0, 0, 20, 10}).shape.at(0).end;
    };
    EXPECT_EQ(widthFilled({{Band::fromImage(red), {0, 255}}}), 20);
    EXPECT_EQ(widthFilled({{Band::fromImage(red), {0, 255}}, {Band::fromImage(green), {0, 255}}}), 8);
}

} // namespace
} // namespace npc::test
