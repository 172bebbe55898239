#include "core/formats/image_file.hpp"
#include "core/formats/plane_reader.hpp"
#include "tests/cli/cli_fixture.hpp"

#include <opencv2/imgcodecs.hpp>

namespace npc::test {
namespace {

using nlohmann::json;

TEST_F(Cli, InfoListsBandsAndWhatWasLeftOut) {
    writeText("bands/notes.txt", "x");
    const json info = jsonOf("npc info bands --json");
    EXPECT_EQ(info["schema"], 1);
    EXPECT_EQ(info["width"], 300);
    ASSERT_EQ(info["bands"].size(), 3U);
    const json& band = info["bands"][1];
    EXPECT_EQ(band["name"], "leaf_550nm");
    EXPECT_EQ(band["file"], "bands/leaf_550nm.tif");
    EXPECT_EQ(band["type"], "uint16");
    EXPECT_EQ(band["wavelength_nm"], 550);
    double least = 0;
    cv::minMaxLoc(bandOver(truth, 900, 2), &least);
    EXPECT_EQ(band["min"], least);
    EXPECT_NEAR(band["mean"].get<double>(), cv::mean(bandOver(truth, 900, 2))[0], 1e-9);
    EXPECT_EQ(info["skipped"][0]["file"], "bands/notes.txt");
}

TEST_F(Cli, ScoreRanksTheBandsInEveryFormat) {
    const json score = jsonOf("npc score bands --labels strokes.png --class 2=Réglure --json");
    EXPECT_EQ(score["classes"][1],
              json::parse(R"({"id": 2, "name": "Réglure", "color": "#009e73", "pixels": 12000})"));
    EXPECT_EQ(score["bands"][0]["name"], "leaf_550nm");
    const json& second = score["bands"][1];
    EXPECT_EQ(second["rank"], 2);
    // Neighbouring classes lie 2.5 deviations apart, so 2 Phi(1.25) - 1 of them part.
    EXPECT_NEAR(second["npc"].get<double>(), 0.7887, 0.01);
    EXPECT_NEAR(second["errors"]["2"].get<double>(), 0.2113, 0.02);
    EXPECT_EQ(second["pairs"][1]["classes"], json({1, 3}));

    const auto lines = split(outputOf("npc score bands --labels strokes.png --csv"), '\n');
    EXPECT_THAT(lines[0], testing::StartsWith("rank,name,wavelength_nm,npc,pc,held_out,held_out_low,held_out_"
                                              "high,chance,p_best,error_1,error_2,error_3,npc_1_2,"));
    EXPECT_EQ(parseNumber(split(lines[2], ',')[3]), second["npc"].get<double>());
    EXPECT_THAT(outputOf("npc score bands --labels strokes.png"), HasSubstr("On leaf_550nm"));
}

TEST_F(Cli, ScoreRanksByOnePair) {
    // Better than the others at classes 1 and 2, and blind to class 3.
    write("bands/leaf_400nm.tif", bandOver((truth == 1) / 255, 5000, 4));
    const json score = jsonOf("npc score bands --labels strokes.png --class 1=Ink --pair 2,ink --json");
    EXPECT_EQ(score["bands"][0]["name"], "leaf_400nm");
    EXPECT_EQ(score["bands"][0]["npc"], 1.0);
    EXPECT_LT(score["bands"][0]["npc_all_classes"].get<double>(), 0.6);
    EXPECT_THAT(refusalOf("npc score bands --labels strokes.png --pair 1,9"),
                HasSubstr("does not name two classes"));
}

TEST_F(Cli, ScoreGivesHeldOutFiguresAndSmooths) {
    EXPECT_THAT(jsonOf("npc score bands --labels strokes.png --json")["advice"].dump(),
                HasSubstr("3 of Class 1"));
    strokes = 0;
    for (int y = 0; y < truth.rows; y += 48) {
        truth.rowRange(y, y + 16).copyTo(strokes.rowRange(y, y + 16));
    }
    write("strokes.png", strokes);
    const json score = jsonOf("npc score bands --labels strokes.png --rank-by held-out --json");
    const json& heldOut = score["bands"][1]["held_out"];
    EXPECT_NEAR(heldOut["npc"].get<double>(), 0.7887, 0.01);
    EXPECT_LT(heldOut["low"].get<double>(), 0.7887);
    EXPECT_GT(heldOut["high"].get<double>(), 0.7887);
    EXPECT_EQ(score["bands"][0]["held_out"]["p_best"], 1.0);
    EXPECT_EQ(score["held_out_choice"]["npc"], score["bands"][0]["held_out"]["npc"]);
    EXPECT_EQ(jsonOf("npc score bands --labels strokes.png --rank-by held-out --json"), score);

    cv::Mat dabs = cv::Mat::zeros(truth.size(), CV_8U);
    truth({92, 100, 16, 8}).copyTo(dabs({92, 100, 16, 8}));
    write("dabs.png", dabs);
    const json few = jsonOf("npc score bands/leaf_450nm.tif --labels dabs.png --json");
    EXPECT_TRUE(few["bands"][0]["held_out"].is_null());
    EXPECT_THAT(few["advice"].dump(), HasSubstr("Too few labels"));
    EXPECT_GT(few["bands"][0]["npc"].get<double>(), 0.65);
    EXPECT_NEAR(jsonOf("npc score bands/leaf_450nm.tif --labels dabs.png --smooth --json")["bands"][0]["npc"]
                    .get<double>(),
                0.383, 0.15);
}

TEST_F(Cli, ARangeSetsTheSpanAndWarnsOfValuesOutside) {
    const json score =
        jsonOf("npc score bands/leaf_650nm.tif --labels strokes.png --bins 10 --range -500:1500 --json");
    EXPECT_DOUBLE_EQ(score["bands"][0]["pc"].get<double>(), score["bands"][0]["npc"].get<double>() * 2000);
    EXPECT_THAT(score["warnings"].dump(), HasSubstr("join the end bins"));
}

TEST_F(Cli, MasksAreClassesInOrderAndTheLaterWins) {
    cv::Mat wide = strokes == 2;
    wide(cv::Rect(90, 40, 10, 7)) = 255;
    write("ink.png", strokes == 1);
    write("b=c.png", wide);
    write("none.png", cv::Mat::zeros(truth.size(), CV_8U));
    const json score =
        jsonOf("npc score bands --mask ink.png --mask Empty=none.png --mask '=SUM(A1)=b=c.png' --json");
    EXPECT_EQ(score["classes"][0]["name"], "ink");
    EXPECT_EQ(score["classes"][0]["pixels"], 12000 - 70);
    EXPECT_EQ(score["classes"][2]["name"], "=SUM(A1)");
    EXPECT_EQ(score["bands"][0]["pairs"][0]["classes"], json({1, 3}));
    EXPECT_THAT(score["warnings"].dump(),
                AllOf(HasSubstr("70 pixels overlap"), HasSubstr("Empty\\\" has no labelled pixels")));
}

TEST_F(Cli, SegmentWritesClassIdsThatEvaluateScores) {
    for (const std::string name : {"out.png", "out.tif"}) {
        outputOf("npc segment bands --labels strokes.png -o " + name);
        EXPECT_LT(cv::countNonZero(
                      readWholeChannel(*describeImageFile(path(name))[0], channel::paletteIndex) != truth),
                  5);
        EXPECT_EQ(cv::imread(path(name)).at<cv::Vec3b>(0, 0), cv::Vec3b(0x00, 0x9f, 0xe6));
    }
    outputOf("npc segment bands --labels strokes.png --band leaf_650nm -o out.png");
    const json middle = jsonOf("npc evaluate out.png --truth truth.png --json")["classes"][1];
    EXPECT_NEAR(middle["recall"].get<double>(), 0.7887, 0.02);
    EXPECT_NEAR(middle["iou"].get<double>(), middle["f"].get<double>() / (2 - middle["f"].get<double>()),
                1e-12);
}

TEST_F(Cli, BadInputIsNamedAndLeavesNoFile) {
    write("small.png", cv::Mat::ones(10, 20, CV_8U));
    write("one.png", strokes == 1);
    writeText("text.tif", "not an image");
    const std::string before = readText(path("strokes.png"));
    const std::vector<std::string> files = listing(folder);
    const std::vector<std::array<std::string, 3>> cases{
        {"gone --labels strokes.png -o out.png", "gone", "no such file"},
        {"text.tif --labels strokes.png -o out.png", "text.tif", "not an image"},
        {"bands small.png --labels strokes.png -o out.png", "small.png", "20 x 10"},
        {"bands --labels small.png -o out.png", "small.png", "300 x 280"},
        {"bands --labels one.png -o out.png", "one.png", "at least two classes"},
        {"bands --labels strokes.png --band nope -o out.png", "nope", "leaf_450nm"},
        {"bands --labels strokes.png -o gone/out.png", "gone/out.png", "folder does not exist"},
        {"bands --labels strokes.png -o ./strokes.png", "strokes.png", "never overwritten"},
        {"bands --labels strokes.png -o bands/leaf_450nm.tif", "leaf_450nm.tif", "never overwritten"}};
    for (const auto& [arguments, name, cause] : cases) {
        EXPECT_THAT(refusalOf("npc segment " + arguments), AllOf(HasSubstr(name), HasSubstr(cause)));
    }
    EXPECT_EQ(listing(folder), files);
    EXPECT_EQ(readText(path("strokes.png")), before);
    EXPECT_THAT(refusalOf("npc info bands >/dev/full"), HasSubstr("standard output"));
}

TEST_F(Cli, AWrongCallEndsWithTwo) {
    for (const std::string call :
         {"", "nonsense", "score bands", "score --labels strokes.png", "segment bands --labels strokes.png",
          "segment bands --labels strokes.png -o out.gif",
          "segment bands --labels strokes.png -o o.png --unseen x"}) {
        EXPECT_NE(refusalOf("npc " + call, 2), "");
    }
    for (const std::string option : {"--json --csv", "--bins 0", "--bins many", "--range 5:1",
                                     "--range 0,5:2", "--bins exact --range 0:1", "--pair 1", "--pair 1,1",
                                     "--class 0=x", "--class x", "--mask truth.png", "--what"}) {
        EXPECT_NE(refusalOf("npc score bands --labels strokes.png " + option, 2), "");
    }
}

TEST_F(Cli, HelpShowsExamplesAndNeedsNoDisplay) {
    EXPECT_THAT(outputOf("npc segment --help"), HasSubstr("Examples:\n  npc segment"));
    EXPECT_THAT(outputOf("npc-studio --help"), HasSubstr("Examples:"));
    EXPECT_THAT(outputOf("npc --version"), testing::MatchesRegex("npc [0-9]+\\.[0-9]+\\.[0-9]+\n"));
}

TEST_F(Cli, DemoDrawsAPageThatSaysItIsSynthetic) {
    EXPECT_THAT(refusalOf("npc demo ."), HasSubstr("not overwritten"));
    outputOf("npc demo sample");
    const json score = jsonOf("npc score sample/bands --labels sample/strokes.png --json");
    EXPECT_EQ(score["classes"][1]["name"], "Bleed-through");
    EXPECT_NEAR(score["bands"][0]["npc"].get<double>(), 0.89, 0.02);
    EXPECT_LT(score["bands"][7]["npc"].get<double>(), 0.6);
    EXPECT_THAT(score["warnings"].dump(), HasSubstr("synthetic"));
}

} // namespace
} // namespace npc::test
