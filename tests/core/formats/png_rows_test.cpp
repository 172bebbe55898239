#include "core/formats/image_file.hpp"
#include "core/formats/plane_reader.hpp"
#include "core/support/error.hpp"
#include "tests/support/fixtures.hpp"

#include <gtest/gtest.h>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include <fstream>

namespace npc::test {
namespace {

class PngRows : public InFolder {};

TEST_F(PngRows, EveryFilterDepthAndColourTypeIsReadAsLibpngWroteIt) {
    for (const int type : {CV_8UC1, CV_8UC3, CV_8UC4, CV_16UC1, CV_16UC3, CV_16UC4}) {
        // Noise, flat rows and smooth ones make libpng choose each of its filters.
        cv::Mat image(300, 411, type);
        cv::RNG(1).fill(image, cv::RNG::UNIFORM, 0, image.depth() == CV_8U ? 256 : 65536);
        cv::blur(image.rowRange(100, 200), image.rowRange(100, 200), {9, 9});
        cv::blur(image.rowRange(200, 280), image.rowRange(200, 280), {3, 3});
        image.rowRange(40, 50) = cv::Scalar::all(7);
        for (const std::vector<int>& options : {std::vector<int>{}, {cv::IMWRITE_PNG_COMPRESSION, 6}}) {
            ASSERT_TRUE(cv::imwrite(path("a.png"), image, options));
            const auto plane = describeImageFile(path("a.png")).front();
            for (int channel = 0, last = std::min(image.channels(), 3) - 1; channel <= last; ++channel) {
                cv::Mat expected;
                cv::extractChannel(image, expected, last - channel);
                EXPECT_TRUE(samePixels(readWholeChannel(*plane, channel), expected))
                    << type << " " << channel;
            }
        }
    }
}

TEST_F(PngRows, AChangedByteAnywhereInThePixelsIsRefused) {
    std::vector<std::uint8_t> whole;
    cv::imencode(".png", noise({200, 300}, CV_8U, 0, 256), whole);
    for (const std::size_t at : {std::size_t{50}, whole.size() / 2, whole.size() - 40}) {
        std::string bytes(whole.begin(), whole.end());
        bytes[at] ^= 4;
        std::ofstream(path("a.png"), std::ios::binary) << bytes;
        EXPECT_THROW(readWholeChannel(*describeImageFile(path("a.png")).front(), 0), FileError) << at;
    }
}

} // namespace
} // namespace npc::test
