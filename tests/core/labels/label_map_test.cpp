#include "core/labels/shapes.hpp"
#include "core/view/label_plane.hpp"
#include "tests/support/fixtures.hpp"

#include <opencv2/imgproc.hpp>

namespace npc::test {
namespace {

const cv::Rect page(0, 0, 600, 530);

cv::Mat painted(cv::Point2d from, cv::Point2d to, double diameter) {
    LabelMap labels(page.size());
    paint(labels, brushShape(from, to, diameter, page), 1);
    return labels.region(page);
}

TEST(LabelMap, KeepsEveryPixelOfAnImage) {
    const cv::Mat ids = noise(page.size(), CV_8U, 0, 4);
    const LabelMap labels = LabelMap::fromImage(ids);
    EXPECT_TRUE(samePixels(labels.region(page), ids));
    EXPECT_TRUE(samePixels(labels.region({250, 255, 20, 3}), ids({250, 255, 20, 3})));
    EXPECT_EQ(labels.pixels(2), cv::countNonZero(ids == 2));
}

TEST(LabelMap, PaintsAsAPlainImageWould) {
    cv::RNG random(3);
    LabelMap labels(page.size());
    cv::Mat expected = cv::Mat::zeros(page.size(), CV_8U);
    for (int stroke = 0; stroke < 60; ++stroke) {
        const auto anywhere = [&] {
            return cv::Point2d(random.uniform(-80.0, 700.0), random.uniform(-80.0, 700.0));
        };
        const auto id = static_cast<ClassId>(random.uniform(0, 4));
        const Shape shape = brushShape(anywhere(), anywhere(), random.uniform(1, 90), page);
        const LabelMap before = labels;
        paint(labels, shape, id);
        for (const Span& span : shape) {
            expected(cv::Rect(span.first, span.y, span.end - span.first, 1)) = id;
        }
        ASSERT_EQ(labels, LabelMap::fromImage(expected));
        LabelMap undone = labels;
        undone.apply(reversed(before.editTo(labels)));
        ASSERT_EQ(undone, before);
        ASSERT_EQ(undone.pixels(id), before.pixels(id));
        ASSERT_EQ(changedArea(before.editTo(labels), labels.grid()),
                  cv::boundingRect(before.region(page) != expected));
    }
}

TEST(LabelMap, ClearsMergesAndFills) {
    const cv::Mat ids = noise(page.size(), CV_8U, 0, 4);
    for (const ClassMapping& mapping :
         {ClassMapping{0, 0, 2, 3}, ClassMapping{0, 2, 2, 3}, ClassMapping{9, 1, 0, 3}}) {
        LabelMap labels = LabelMap::fromImage(ids);
        labels.remap(mapping);
        cv::Mat expected;
        cv::LUT(ids, mapping, expected);
        EXPECT_EQ(labels, LabelMap::fromImage(expected));
    }
}

TEST(LabelMap, CostsMemoryByWhatIsPainted) {
    LabelMap labels({32000, 32000});
    paint(labels, brushShape({20000, 20000}, {20030, 20010}, 32, labels.grid().bounds()), 1);
    ASSERT_LE(labels.tiles().size(), 4U);
    EXPECT_LT(labels.tiles()[0].tile->size(), 50U);
    paint(labels, brushShape({20000, 20000}, {20030, 20010}, 40, labels.grid().bounds()), noClass);
    EXPECT_THAT(labels.tiles(), IsEmpty());
}

TEST(Brush, LeavesNoGapHoweverThinAndFast) {
    cv::RNG random(5);
    for (int stroke = 0; stroke < 100; ++stroke) {
        const cv::Point2d from(random.uniform(0.0, 600.0), random.uniform(0.0, 530.0));
        const cv::Point2d to(random.uniform(0.0, 600.0),
                             stroke % 5 == 0 ? from.y : random.uniform(0.0, 530.0));
        const cv::Mat ids = painted(from, to, 1 + stroke % 3);
        cv::Mat parts;
        ASSERT_EQ(cv::connectedComponents(ids, parts, 8), 2) << from << to;
        ASSERT_EQ(ids.at<ClassId>(cvFloor(from.y), cvFloor(from.x)), 1);
        ASSERT_EQ(ids.at<ClassId>(cvFloor(to.y), cvFloor(to.x)), 1);
    }
}

TEST(Brush, HasItsSize) {
    EXPECT_EQ(cv::countNonZero(painted({10.99, 20.01}, {10.99, 20.01}, 1)), 1);
    EXPECT_NEAR(cv::countNonZero(painted({256, 256}, {256, 256}, 100)), CV_PI * 50 * 50, 30);
    EXPECT_EQ(cv::countNonZero(painted({-1e7, 100}, {1e7, 100}, 10)), 6000);
}

} // namespace
} // namespace npc::test
