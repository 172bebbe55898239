#include "tests/cli/cli_fixture.hpp"
#include "tests/support/warps.hpp"

namespace npc::test {
namespace {

using Captures = Cli;

TEST_F(Captures, ABandOfAnotherSizeIsRefusedUntilItIsGivenToBeAligned) {
    const cv::Mat writing = scribbles(1, truth.size());
    write("leaf/a_450nm.tif", writing);
    write("leaf/a_940nm.tif", writing(cv::Rect(4, 2, 290, 275)));
    EXPECT_THAT(refusalOf("npc info leaf"), HasSubstr("--align"));
    outputOf("npc init leaf --align leaf/a_940nm.tif --labels strokes.png -o page.npc");
    const auto info = jsonOf("npc info page.npc --json");
    EXPECT_EQ(info["width"], 300);
    EXPECT_EQ(info["bands"][1]["name"], "a_940nm");
    outputOf("npc report page.npc -o report.html");
    EXPECT_THAT(readText(path("report.html")), HasSubstr("a_940nm. Resampling smooths"));
}

TEST_F(Captures, ABackThatCannotBeMatchedNeedsPointsAndIsThenRankedButNotLearntFrom) {
    cv::Mat back;
    cv::flip(bandOver(truth, 2000, 7), back, 1);
    write("verso.tif", back);
    const std::string call = " bands --labels strokes.png --back verso.tif";
    EXPECT_THAT(refusalOf("npc score" + call), AllOf(HasSubstr("verso.tif"), HasSubstr("--point")));
    EXPECT_THAT(refusalOf("npc score" + call + " --point 0,0=299,0 --point 9,9=290,9 --point 99,99=200,99"),
                HasSubstr("not in one line"));
    refusalOf("npc score" + call + " --point 0,0=299,0", 2);
    const std::string points = " --point 0,0=299,0 --point 299,0=0,0 --point 0,279=299,279";
    const nlohmann::json scores = jsonOf("npc score --json" + call + points);
    for (const auto& band : scores["bands"]) {
        EXPECT_EQ(band["resampled"], band["name"] == "back:verso");
        EXPECT_TRUE(band["name"] != "back:verso" || band["npc"] == 1);
    }
    outputOf("npc segment --all-bands -o with.png" + call + points);
    outputOf("npc segment --all-bands -o without.png bands --labels strokes.png");
    EXPECT_TRUE(readText(path("with.png")) == readText(path("without.png")));
}

} // namespace
} // namespace npc::test
