#include "core/formats/image_file.hpp"
#include "core/formats/plane_reader.hpp"
#include "tests/cli/cli_fixture.hpp"

namespace npc::test {
namespace {

using nlohmann::json;

std::string quoted(const Path& file) {
    return " " + shellQuoted(toUtf8(file)) + " ";
}

void expectSameScores(const json& actual, const json& expected) {
    ASSERT_EQ(actual.size(), expected.size());
    for (std::size_t i = 0; i < expected.size(); ++i) {
        EXPECT_EQ(actual[i]["name"], expected[i]["name"]);
        EXPECT_NEAR(actual[i]["npc"].get<double>(), expected[i]["npc"].get<double>(), 1e-9);
        EXPECT_NEAR(actual[i]["pc"].get<double>(), expected[i]["pc"].get<double>(), 1e-9);
        ASSERT_EQ(actual[i]["pairs"].size(), expected[i]["pairs"].size());
        for (std::size_t k = 0; k < expected[i]["pairs"].size(); ++k) {
            EXPECT_EQ(actual[i]["pairs"][k]["classes"], expected[i]["pairs"][k]["classes"]);
            EXPECT_NEAR(actual[i]["pairs"][k]["npc"].get<double>(),
                        expected[i]["pairs"][k]["npc"].get<double>(), 1e-9);
        }
    }
}

using RealPages = Cli;

TEST_F(RealPages, GiveTheExpectedScoresAndSegmentations) {
    SKIP_WITHOUT_TEST_DATA();
    const std::vector<std::string> names = listing(*testData() / "pages");
    ASSERT_GE(names.size(), 15U);
    for (const std::string& name : names) {
        SCOPED_TRACE(name);
        const Path page = *testData() / "pages" / name;
        const json expected = json::parse(readText(page / "expected.json"));
        for (const std::string labels : {"strokes", "truth"}) {
            expectSameScores(jsonOf("npc score --json" + quoted(page / "bands") + "--labels" +
                                    quoted(page / (labels + ".png")))["bands"],
                             expected[labels]["bands"]);
        }
        outputOf("npc segment -o out.png" + quoted(page / "bands") + "--labels" +
                 quoted(page / "strokes.png"));
        const cv::Mat ids = readWholeChannel(*describeImageFile(path("out.png"))[0], channel::paletteIndex);
        for (const auto& [id, pixels] : expected["strokes"]["segmented_pixels"].items()) {
            EXPECT_EQ(cv::countNonZero(ids == std::stoi(id)), pixels);
        }
    }
}

TEST_F(RealPages, TheAuthorsMasksLoadAsTheyAre) {
    SKIP_WITHOUT_TEST_DATA();
    const Path masks = *testData() / "other/authors-masks";
    write("page.tif", noise({4000, 3000}, CV_8U, 0, 256));
    const json classes = jsonOf("npc score page.tif --json --mask" + quoted(masks / "bg1.png") + "--mask" +
                                quoted(masks / "fg1.png") + "--mask" + quoted(masks / "fg2.png"))["classes"];
    EXPECT_EQ(classes[0]["pixels"], 168466);
    EXPECT_EQ(classes[1]["pixels"], 18775);
    EXPECT_EQ(classes[2]["pixels"], 8456);
}

TEST_F(RealPages, KeepTheirOwnClassIdsAndReportAnEmptyMask) {
    SKIP_WITHOUT_TEST_DATA();
    const Path inks = *testData() / "other/uwa-two-inks";
    const json score =
        jsonOf("npc score --json" + quoted(inks / "bands") + "--labels" + quoted(inks / "gt.png"));
    EXPECT_EQ(score["bands"].size(), 33U);
    EXPECT_EQ(score["bands"][0]["pairs"][0]["classes"], json({6, 7}));

    const Path scroll = *testData() / "other/qumran-690_015-no-ink";
    const json noInk = jsonOf("npc score --json" + quoted(scroll / "bands") + "--mask" +
                              quoted(scroll / "gt/ink.png") + "--mask" + quoted(scroll / "gt/parchment.png") +
                              "--mask" + quoted(scroll / "gt/background.png"));
    EXPECT_EQ(noInk["bands"][0]["pairs"].size(), 1U);
    EXPECT_THAT(noInk["warnings"].dump(), HasSubstr("takes no part"));
}

} // namespace
} // namespace npc::test
