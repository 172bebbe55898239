#include "tests/cli/cli_fixture.hpp"
#include "tests/support/hand.hpp"

#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

namespace npc::test {
namespace {

class CleaningCommands : public Cli {
protected:
    CleaningCommands() {
        write("page.png", page.values);
        write("hand.png", strokesByHand(page.truth, ordinaryHand, 1, {3, 1}));
    }
    cv::Mat read(const std::string& name) const {
        return cv::imread(toUtf8(path(name)), cv::IMREAD_UNCHANGED);
    }

    WrittenPage page = writtenPage({.bleedThrough = true});
    std::string input = " page.png --labels hand.png --all-bands ";
};

TEST_F(CleaningCommands, WhatWasRemovedIsTheDifferenceAndIsInTheReport) {
    outputOf("npc export" + input + "--of 3 --what cleaned -o cleaned.png");
    outputOf("npc export" + input + "--of 3 --what removed -o removed.png");
    cv::Mat difference;
    cv::absdiff(read("cleaned.png"), page.values, difference);
    EXPECT_TRUE(samePixels(read("removed.png"), 255 - difference));
    EXPECT_LT(cv::mean(read("removed.png"), page.truth == 3)[0], 210);
    outputOf("npc report" + input + "--class 3=Bleed-through -o report.html");
    EXPECT_THAT(readText(path("report.html")), HasSubstr("What the cleaning removed"));
}

TEST_F(CleaningCommands, AGuessedClassIsWarnedOfAndTheStrengthIsKeptInTheProject) {
    EXPECT_THAT(run("npc export" + input + "--class 3=Red --what cleaned -o guessed.png").err,
                HasSubstr("so Red is removed in its place"));
    outputOf("npc init" + input + "--cleaning careful -o page.npc");
    outputOf("npc export page.npc --of 3 --what cleaned -o kept.png");
    outputOf("npc export" + input + "--of 3 --cleaning careful --what cleaned -o given.png");
    EXPECT_TRUE(samePixels(read("kept.png"), read("given.png")));
    EXPECT_FALSE(samePixels(read("kept.png"), read("guessed.png")));
}

TEST_F(CleaningCommands, ABatchKeepsTheColoursAndOnRequestTheDepthOfDeepPages) {
    const auto deep = [](const cv::Mat& grey) {
        cv::Mat colours;
        cv::merge(std::vector<cv::Mat>{cv::Mat1w(cv::Mat1f(grey) * 257), cv::Mat1w(cv::Mat1f(grey) * 235),
                                       cv::Mat1w(cv::Mat1f(grey) * 190)},
                  colours);
        return colours;
    };
    write("book/1r.tif", deep(page.values), {"PHOTOMETRIC=RGB"});
    write("book/1v.tif", deep(noise(page.values.size(), CV_8U, 207, 214)), {"PHOTOMETRIC=RGB"});
    outputOf("npc init book/1r.tif --labels hand.png --all-bands --class 3=Bleed-through -o book/1r.npc");
    outputOf("npc batch book --what cleaned -o out");
    EXPECT_LT(cv::norm(cv::mean(read("out/1v/cleaned.png")) - cv::Scalar(190, 235, 257) * (210.0 / 257)), 2);
    outputOf("npc batch book --what cleaned --keep-depth -o deep");
    EXPECT_LT(cv::norm(cv::mean(read("deep/1v/cleaned.tif")) - cv::Scalar(190, 235, 257) * 210), 100);
}

TEST_F(CleaningCommands, UnpaintedPencilAndRubricsStay) {
    SKIP_WITHOUT_TEST_DATA();
    std::filesystem::copy(*testData() / "faults/rubric-erased", path("case"));
    outputOf("npc export case/page.jpg --labels case/strokes.png --all-bands --what removed --of 3 -o "
             "removed.png");
    cv::Mat removed;
    cv::cvtColor(read("removed.png"), removed, cv::COLOR_BGR2GRAY);
    EXPECT_LT(
        cv::mean(removed < 230, cv::imread(toUtf8(path("case/where.png")), cv::IMREAD_GRAYSCALE) > 0)[0] /
            255,
        0.05);
}

} // namespace
} // namespace npc::test
