#include "core/web/tile_pyramid.hpp"
#include "tests/cli/cli_fixture.hpp"

#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

namespace npc::test {
namespace {

using Publishing = Cli;

TEST_F(Publishing, OnlyWhatIsStaleIsRedoneAndWhatIsNotWantedGoes) {
    const std::string call =
        "npc publish bands --labels strokes.png --class 2=Bleed-through --folio 1r -o web";
    EXPECT_THAT(outputOf("npc publish bands --folio 1r -o web"),
                HasSubstr("4 layers written, 0 still current"));
    EXPECT_THAT(outputOf(call), HasSubstr("3 layers written, 4 still current"));
    EXPECT_THAT(readText(path("web/publication.js")), HasSubstr("Digitally altered"));
    EXPECT_THAT(readText(path("web/pages/page-1r/cleaned/full/max/0/default.jpg")),
                HasSubstr("Digitally altered"));
    outputOf("rm web/pages/page-1r/cleaned/full/max/0/default.jpg");
    EXPECT_THAT(outputOf(call), HasSubstr("1 layer written, 6 still current"));
    strokes.rowRange(40, 50) = 0;
    write("strokes.png", strokes);
    EXPECT_THAT(outputOf(call + " --base-url https://example.org/a"),
                HasSubstr("3 layers written, 4 still current"));
    outputOf(call + " --layer leaf_550nm --layer removed");
    EXPECT_THAT(listing(path("web/pages/page-1r")), ElementsAre("band-550nm", "removed"));
    EXPECT_FALSE(std::filesystem::exists(path("web/manifest.json")));
}

TEST_F(Publishing, ABadPageIsNamedAndTheOthersArePublished) {
    for (const char* name : {"1r", "1v", "2r"}) {
        write(std::string("book/") + name + ".png",
              truth * 70 + noise(truth.size(), CV_8U, 0, 9, name[0] + name[1]));
    }
    outputOf("npc publish book -o web");
    std::filesystem::resize_file(path("book/1v.png"), 200);
    const Outcome outcome = run("npc publish book -o web");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.err, HasSubstr("1v.png"));
    EXPECT_THAT(outcome.out, HasSubstr("0 layers written, 2 still current"));
    EXPECT_THAT(refusalOf("npc publish book -o book/web"), HasSubstr("inside the book"));
}

TEST_F(Publishing, AnotherSiteIsNotReplaced) {
    outputOf("mkdir site && echo mine > site/index.html");
    EXPECT_THAT(refusalOf("npc publish bands -o site"), HasSubstr("index.html"));
    EXPECT_EQ(readText(path("site/index.html")), "mine\n");
    refusalOf("npc publish bands -o web --base-url example.org", 2);
    EXPECT_THAT(outputOf("npc publish bands -o web --estimate"), HasSubstr("about 1 MB"));
    EXPECT_FALSE(std::filesystem::exists(path("web")));
}

TEST_F(Publishing, ThePyramidOfAPictureTooLargeToBeWholeLinesUp) {
    const TilePyramid pyramid{{16500, 70}};
    const cv::Mat1b ramp = noise({pyramid.size.width / 100, 1}, CV_8U, 0, 255);
    cv::Mat1b picture;
    cv::resize(ramp, picture, pyramid.size, 0, 0, cv::INTER_LINEAR);
    pyramid.write(path("tiles"), {picture.size(), CV_8U, [&](cv::Rect area) { return picture(area); }}, {});
    const auto errorOf = [&](const std::string& name, cv::Rect area) {
        const cv::Mat tile = cv::imread(toUtf8(path("tiles/" + name)), cv::IMREAD_GRAYSCALE);
        cv::Mat expected;
        cv::resize(picture(area), expected, tile.size(), 0, 0, cv::INTER_AREA);
        return cv::norm(tile, expected, cv::NORM_INF);
    };
    EXPECT_EQ(pyramid.firstWholeLevel(), 1);
    EXPECT_LT(errorOf("full/max/0/default.jpg", {{}, picture.size()}), 6);
    EXPECT_LT(errorOf("16384,0,116,70/116,70/0/default.jpg", {16384, 0, 116, 70}), 6);
    EXPECT_LT(errorOf("2048,0,2048,70/512,18/0/default.jpg", {2048, 0, 2048, 70}), 6);
}

} // namespace
} // namespace npc::test
