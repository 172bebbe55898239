#include "core/labels/shapes.hpp"
#include "core/view/label_plane.hpp"
#include "core/view/screen_sampling.hpp"
#include "core/view/shifted_planes.hpp"
#include "tests/support/fixtures.hpp"

#include <gtest/gtest.h>

namespace npc::test {
namespace {

TEST(ShiftedPlanes, APanGivesTheFrameThatSamplingAfreshWould) {
    const BandPtr band = Band::fromImage(noise({900, 800}, CV_16U, 0, 4096));
    LabelMap labels(band->size());
    paint(labels, brushShape({0, 20}, {880, 790}, 30, labels.grid().bounds()), 2);
    const auto planesOf = [&](const Viewport& viewport) {
        return Planes{
            sampleGreys(*band, Stretch(*band, {}), viewport), {}, labelPlaneOf(labels, viewport), {}};
    };
    for (const double zoom : {0.25, 1.0, 4.0}) {
        const Viewport before{{120, 90}, zoom, {200, 200}};
        for (const cv::Point shift : {cv::Point(13, 7), {-9, 0}, {0, -30}, {40, -1}}) {
            const Viewport after{before.screen, zoom, before.toPage(-shift)};
            ASSERT_EQ(after.shiftFrom(before), shift);
            const Planes moved = shifted(planesOf(before), shift, [&](cv::Rect part) {
                return planesOf({part.size(), zoom, after.toPage(part.tl())});
            });
            EXPECT_TRUE(samePixels(moved.greys, planesOf(after).greys)) << zoom << shift;
            EXPECT_TRUE(samePixels(moved.labels, planesOf(after).labels)) << zoom << shift;
        }
        EXPECT_FALSE((Viewport{before.screen, zoom, before.toPage({0.5, 0})}.shiftFrom(before)));
        EXPECT_FALSE((Viewport{before.screen, zoom, before.toPage({500, 0})}.shiftFrom(before)));
    }
}

} // namespace
} // namespace npc::test
