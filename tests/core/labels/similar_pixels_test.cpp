#include "core/labels/similar_pixels.hpp"
#include "tests/support/fixtures.hpp"

namespace npc::test {
namespace {

TEST(Flood, ThatLeaksStopsAtItsReach) {
    const Flood leak =
        floodFrom(*Band::fromImage(cv::Mat::zeros(10, 3000, CV_8U)), {500, 5}, 0.1, {0, 0, 3000, 10});
    EXPECT_TRUE(leak.cutOff);
    EXPECT_EQ(leak.shape.at(0).end, 1501);
}

} // namespace
} // namespace npc::test
