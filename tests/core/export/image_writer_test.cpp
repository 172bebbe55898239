#include "core/export/image_writer.hpp"
#include "core/formats/image_file.hpp"
#include "core/support/system.hpp"
#include "tests/support/file_size_limit.hpp"
#include "tests/support/fixtures.hpp"

#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

namespace npc::test {
namespace {

using ImageWriter = InFolder;

StreamedImage streamOf(const cv::Mat& pixels) {
    return {pixels.size(), pixels.type(), [pixels](cv::Rect area) { return pixels(area); }};
}

TEST_F(ImageWriter, WritesWhatAnotherLibraryReadsBack) {
    for (const char* name : {"out.png", "out.TIF"}) {
        for (const int type : {CV_8UC1, CV_16UC1, CV_8UC3, CV_16UC3}) {
            const cv::Mat pixels = noise({300, 600}, type, 0, CV_MAT_DEPTH(type) == CV_8U ? 256 : 65536);
            StreamedImage image = streamOf(pixels);
            image.pixelsPerInch = 600;
            writeImage(path(name), image);
            cv::Mat read = cv::imread(path(name), cv::IMREAD_UNCHANGED);
            if (read.channels() == 3) {
                cv::cvtColor(read, read, cv::COLOR_BGR2RGB);
            }
            EXPECT_TRUE(samePixels(read, pixels)) << name << ' ' << type;
            EXPECT_NEAR(describeImageFile(path(name))[0]->pixelsPerInch.value(), 600, 0.02);
        }
    }
}

TEST_F(ImageWriter, StopsAtTheNextTileOfAWideStrip) {
    std::stop_source stop;
    int tiles = 0;
    const StreamedImage image{{5000, 100}, CV_8UC1, [&](cv::Rect area) {
                                  ++tiles;
                                  stop.request_stop();
                                  return cv::Mat(area.size(), CV_8U, 1);
                              }};
    EXPECT_THROW(writeImage(path("out.png"), image, Job(stop.get_token())), Cancelled);
    EXPECT_EQ(tiles, 1);
}

TEST_F(ImageWriter, LeavesTheOldFileWhenCancelledOrOutOfRoom) {

    const StreamedImage image = streamOf(noise({1000, 1000}, CV_8U, 0, 256));
    for (const char* name : {"out.png", "out.tif"}) {
        writeText(name, "the old one");
        std::stop_source stop;
        EXPECT_THROW(
            writeImage(path(name), image, Job(stop.get_token(), [&](double) { stop.request_stop(); })),
            Cancelled);

        for (const rlim_t room : {0, 100000, 990000}) {
            const std::string error = errorOf([&] {
                const FileSizeLimit limit(room);
                writeImage(path(name), image);
            });
            EXPECT_THAT(error, AllOf(HasSubstr(name), HasSubstr("cannot be written"))) << room;
        }
        EXPECT_EQ(readText(path(name)), "the old one");
    }
    EXPECT_THAT(listing(folder), ElementsAre("out.png", "out.tif"));
}

} // namespace
} // namespace npc::test
