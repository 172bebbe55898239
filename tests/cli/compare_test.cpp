#include "tests/cli/cli_fixture.hpp"
#include "tests/support/later_capture.hpp"

#include <opencv2/imgcodecs.hpp>

namespace npc::test {
namespace {

class Comparing : public Cli {
protected:
    Comparing() {
        write("before.png", page.before.values);
        write("hand.png", strokesByHand(page.before.truth));
    }

    nlohmann::json comparedWith(const cv::Mat& later, const std::string& more = "") const {
        write("after.jpg", later, {"QUALITY=88"});
        return jsonOf("npc compare before.png --after after.jpg --json " + more);
    }
    static cv::Rect boxOf(const nlohmann::json& change) {
        return {change["box"][0], change["box"][1], change["box"][2], change["box"][3]};
    }
    static bool excludesZero(const nlohmann::json& figure) { return figure["low"] > 0 || figure["high"] < 0; }

    TreatedPage page;
};

TEST_F(Comparing, FindsALossAndASpotAndNothingElseWithoutStrokes) {
    for (int seed = 1; seed <= 3; ++seed) {
        const nlohmann::json result = comparedWith(photographedAgain(page.treated, seed), "-o map.png");
        ASSERT_EQ(result["changes"].size(), 2U) << result;
        for (const nlohmann::json& change : result["changes"]) {
            EXPECT_TRUE(boxOf(change).contains(change["kind"] == "darker" ? page.spot : page.loss)) << change;
            EXPECT_TRUE(change["kind"] != "darker" || std::abs(change["pixels"].get<int>() - 200) < 50)
                << change;
            EXPECT_TRUE(change["area_mm2"].is_null());
        }
        EXPECT_THAT(result["bands"], IsEmpty());
        EXPECT_EQ(cv::imread(toUtf8(path("map.png"))).at<cv::Vec3b>(page.spot), cv::Vec3b(0, 0x5e, 0xd5));
    }
}

TEST_F(Comparing, AChangeOfColourAloneIsFound) {
    cv::Mat3b colours;
    cv::cvtColor(page.before.values, colours, cv::COLOR_GRAY2RGB);
    colours -= cv::Scalar(0, 2, 6);
    write("colour.png", colours);
    cv::circle(colours, page.spot, 9, {245, 208, 175}, cv::FILLED);
    write("stained.png", colours);
    const nlohmann::json changes = jsonOf("npc compare colour.png --after stained.png --json")["changes"];
    ASSERT_EQ(changes.size(), 1U);
    EXPECT_EQ(changes[0]["kind"], "colour");
}

TEST_F(Comparing, LightingAndFocusAloneChangeNoFigure) {
    int shown = 0;
    for (int seed = 1; seed <= 10; ++seed) {
        cv::Mat soft;
        cv::GaussianBlur(page.before.values, soft, {}, 0.2 + 0.12 * seed);
        const nlohmann::json result = comparedWith(photographedAgain(soft, seed), "--labels hand.png");
        EXPECT_THAT(result["changes"], IsEmpty()) << seed;
        shown += excludesZero(result["bands"][0]) || excludesZero(result["bands"][0]["contrasts"][0]) ? 1 : 0;
    }
    EXPECT_LE(shown, 1);
}

TEST_F(Comparing, FadingShowsInTheContrastAndFadingIntoTheGrainInTheNpc) {
    WrittenPage faded = writtenPage();
    fadeInk(faded, {0, 400}, 2.0 / 3);
    const nlohmann::json result =
        comparedWith(photographedAgain(faded.values, 1), "--labels hand.png --class 1=Ink");
    const nlohmann::json& contrast = result["bands"][0]["contrasts"][0];
    EXPECT_LT(contrast["high"], 0);
    EXPECT_NEAR(contrast["after"].get<double>() / contrast["before"].get<double>(), 2.0 / 3, 0.05);
    EXPECT_THAT(result["legibility"][1].get<std::string>(), HasSubstr("Ink has less contrast"));
    EXPECT_THAT(result["limits"].dump(), HasSubstr("of their earlier contrast"));

    fadeInk(faded, {0, 400}, 0.1);
    const nlohmann::json gone =
        comparedWith(photographedAgain(faded.values, 1), "--labels hand.png --class 1=Ink");
    EXPECT_LT(gone["bands"][0]["high"], 0);
    EXPECT_THAT(gone["legibility"][0].get<std::string>(), HasSubstr("Ink is harder to tell"));
}

TEST_F(Comparing, TheEarlierScoreIsTheUsualOne) {
    const nlohmann::json band =
        jsonOf("npc compare before.png --after before.png --labels hand.png --json")["bands"][0];
    EXPECT_EQ(band["npc_before"], jsonOf("npc score before.png --labels hand.png --json")["bands"][0]["npc"]);
    EXPECT_EQ(band["npc_after"], band["npc_before"]);
}

TEST_F(Comparing, AProjectKeepsItThroughAMoveAndDoesWithoutItsFiles) {
    write("a/before.png", page.before.values);
    write("a/later/after.png", photographedAgain(page.treated, 1));
    outputOf("npc init a/before.png --after a/later -o a/page.npc");
    std::filesystem::rename(path("a"), path("b"));
    EXPECT_THAT(outputOf("npc compare b/page.npc"), HasSubstr("2 places have changed"));
    for (const std::string format : {"html", "pdf", "xlsx", "csv", "json"}) {
        outputOf("npc report b/page.npc -o alone." + format);
        outputOf("npc report b/page.npc --labels hand.png -o painted." + format);
    }
    EXPECT_THAT(readText(path("alone.html")),
                AllOf(HasSubstr("The change map"), HasSubstr("An even change of the whole leaf")));
    EXPECT_THAT(readText(path("painted.html")),
                AllOf(HasSubstr("The change map"), HasSubstr("NPC before"), HasSubstr("after.png")));
    outputOf("npc export b/page.npc --what overlay --look side-by-side -o both.png");
    EXPECT_GT(cv::imread(toUtf8(path("both.png"))).cols, 2 * page.treated.cols);
    EXPECT_THAT(refusalOf("npc compare b/page.npc -o b/later/after.png"), HasSubstr("never overwritten"));

    std::filesystem::remove_all(path("b/later"));
    EXPECT_THAT(refusalOf("npc compare b/page.npc"), HasSubstr("after.png"));
    outputOf("npc score b/page.npc --labels hand.png");
}

TEST_F(Comparing, AnotherLeafIsRefusedAndAPieceThatMovedIsNotCalledAChange) {
    write("other.png", cv::Mat1b(scribbles(3, page.treated.size())));
    EXPECT_THAT(refusalOf("npc compare before.png --after other.png"),
                AllOf(HasSubstr("other.png"), HasSubstr("--point")));
    refusalOf("npc compare before.png", 2);

    const cv::Mat1b leaf = scribbles(1, {900, 700});
    cv::Mat1b torn = leaf.clone();
    leaf(cv::Rect(600, 0, 270, 680)).copyTo(torn(cv::Rect(624, 15, 270, 680)));
    write("leaf.png", leaf);
    write("torn.png", torn);
    const nlohmann::json result = jsonOf("npc compare leaf.png --after torn.png --json");
    EXPECT_THAT(result["findings"], Not(IsEmpty()));
    ASSERT_THAT(result["changes"], Not(IsEmpty()));
    const auto doubted = std::ranges::count(
        result["changes"], true, [](const nlohmann::json& one) { return one["out_of_line"].get<bool>(); });
    EXPECT_GE(10 * doubted, 9 * std::ssize(result["changes"]));
}

} // namespace
} // namespace npc::test
