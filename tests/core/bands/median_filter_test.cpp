#include "core/bands/median_filter.hpp"
#include "tests/support/fixtures.hpp"

namespace npc::test {
namespace {

TEST(MedianFilter, EqualsSortingEachWindow) {
    for (const cv::Size size : {cv::Size(97, 83), cv::Size(3, 1), cv::Size(1, 20)}) {
        // Few values, so that many are equal; and a hole that swallows whole windows.
        cv::Mat1f image(noise(size, CV_8U, 0, 40));
        image(cv::Rect(20, 20, 30, 30) & cv::Rect({}, size)) = NAN;
        const cv::Mat1f medians = medianFiltered(image, 8, -1);
        for (int at = 0; at < size.area(); ++at) {
            const cv::Point pixel(at % size.width, at / size.width);
            const cv::Mat1f around =
                image(cv::Rect(pixel.x - 8, pixel.y - 8, 17, 17) & cv::Rect({}, size)).clone();
            std::vector<float> values(around[0], around[0] + around.total());
            std::erase_if(values, [](float value) { return std::isnan(value); });
            std::ranges::sort(values);
            ASSERT_EQ(medians(pixel), values.empty() ? -1 : values[values.size() / 2]) << pixel;
        }
    }
}

} // namespace
} // namespace npc::test
