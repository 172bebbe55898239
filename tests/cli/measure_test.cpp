#include "tests/cli/cli_fixture.hpp"
#include "tests/support/hand.hpp"

#include <fmt/core.h>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

namespace npc::test {
namespace {

using Measuring = Cli;

TEST_F(Measuring, AreasAndSpotsAreThoseOfTheSegmentation) {
    cv::Mat1f field(600, 700);
    cv::GaussianBlur(noise(field.size(), CV_32F, -1, 1), field, {}, 2);
    const cv::Mat1b ids((field > 0.03) / 255 + 1);
    write("blobs.png", ids * 100);
    write("ids.png", ids);
    for (const cv::Rect region : {cv::Rect({}, ids.size()), cv::Rect(100, 270, 500, 300)}) {
        const auto result = jsonOf(fmt::format(
            "npc measure blobs.png --labels ids.png --json --ruler 0,0=300,400:50 --region {},{},{},{}",
            region.x, region.y, region.width, region.height));
        EXPECT_NEAR(result["ppi"], 254, 1e-9);
        for (const int id : {1, 2}) {
            const nlohmann::json& one = result["classes"][id - 1];
            cv::Mat parts;
            const int pixels = cv::countNonZero(ids(region) == id);
            EXPECT_EQ(one["pixels"], pixels);
            EXPECT_EQ(one["spots"], cv::connectedComponents(ids(region) == id, parts) - 1);
            EXPECT_NEAR(one["share"], 1.0 * pixels / region.area(), 1e-12);
            EXPECT_NEAR(one["area_mm2"], pixels / 100.0, 1e-6);
        }
    }
}

TEST_F(Measuring, ThinInkHasAWideRangeThatHoldsItsTrueArea) {
    const WrittenPage page = writtenPage();
    write("page.png", page.values);
    write("hand.png", strokesByHand(page.truth));
    const auto classes =
        jsonOf("npc measure page.png --labels hand.png --all-bands --ppi 25.4 --json")["classes"];
    const auto widthOf = [](const nlohmann::json& one) {
        return (one["high_mm2"].get<double>() - one["low_mm2"].get<double>()) / one["area_mm2"].get<double>();
    };
    for (const int id : {1, 2}) {
        EXPECT_LT(classes[id - 1]["low_mm2"], cv::countNonZero(page.truth == id));
        EXPECT_GT(classes[id - 1]["high_mm2"], cv::countNonZero(page.truth == id));
    }
    EXPECT_GT(widthOf(classes[0]), 0.2);
    EXPECT_LT(widthOf(classes[0]), 0.8);
    EXPECT_LT(widthOf(classes[1]), 0.15);
}

TEST_F(Measuring, TheFibresOfAMountingTissueAreNotTakenForWriting) {
    const WrittenPage leaf = writtenPage();
    const cv::Rect place({200, 0}, leaf.values.size());
    cv::Mat1b values(noise({place.br().x + 300, place.height}, CV_8U, 20, 26));
    cv::Mat1b ids(values.size(), 3);
    const cv::Mat1b tissue = values.colRange(place.br().x, values.cols - 100);
    tissue += 40;
    cv::RNG random(1);
    for (int fibre = 0; fibre < tissue.rows / 2; ++fibre) {
        const cv::Point start(random.uniform(0, tissue.cols), random.uniform(0, tissue.rows));
        cv::line(tissue, start, start + cv::Point(random.uniform(-40, 40), random.uniform(-40, 40)), 150, 2);
    }
    leaf.values.copyTo(values(place));
    leaf.truth.copyTo(ids(place));
    write("mounted.png", values);
    for (const int seed : {1, 2, 3}) {
        write("hand.png", strokesByHand(ids, ordinaryHand, seed));
        const auto classes =
            jsonOf("npc measure mounted.png --labels hand.png --all-bands --json")["classes"];
        EXPECT_NEAR(classes[2]["pixels"].get<double>() / cv::countNonZero(ids == 3), 1, 0.04) << seed;
    }
}

TEST_F(Measuring, RealFragmentsAreMeasuredWithinFourPerCent) {
    SKIP_WITHOUT_TEST_DATA();
    for (const char* name : {"124_006", "690_007", "690_008", "690_011"}) {
        const Path page = *testData() / "pages" / (std::string("qumran-") + name);
        const cv::Mat ids = cv::imread(toUtf8(page / "truth.png"), cv::IMREAD_GRAYSCALE);
        write("hand.png", strokesByHand(ids));
        const auto classes = jsonOf("npc measure --labels hand.png --all-bands --json " +
                                    shellQuoted(toUtf8(page / "bands")))["classes"];
        EXPECT_NEAR((classes[0]["pixels"].get<double>() + classes[1]["pixels"].get<double>()) /
                        cv::countNonZero(ids < 3),
                    1, 0.04)
            << name;
    }
}

TEST_F(Measuring, AScannersTagIsAScaleAndACamerasIsNot) {
    for (const auto& [name, make] : {std::pair("scan.jpg", "EPSON"), {"photo.jpg", "Example"}}) {
        write(name, truth * 70, {},
              {{"EXIF_Make", make},
               {"EXIF_XResolution", "(350)"},
               {"EXIF_YResolution", "(350)"},
               {"EXIF_ResolutionUnit", "2"}});
    }
    EXPECT_EQ(jsonOf("npc measure scan.jpg --labels strokes.png --json")["ppi"], 350);
    const auto photo = jsonOf("npc measure photo.jpg --labels strokes.png --json");
    EXPECT_TRUE(photo["ppi"].is_null() && photo["classes"][0]["area_mm2"].is_null());
    EXPECT_THAT(photo["scale"].get<std::string>(), HasSubstr("a camera writes the same number"));
    const auto hasBar = [&](const std::string& more) {
        outputOf("npc export photo.jpg --what overlay --look band --band photo -o bar.png" + more);
        return cv::imread(toUtf8(path("bar.png")), cv::IMREAD_GRAYSCALE)
                   .at<std::uint8_t>(truth.rows - 2, 2) == 255;
    };
    EXPECT_FALSE(hasBar(""));
    EXPECT_TRUE(hasBar(" --ppi 72"));
    for (const char* wrong :
         {"--ppi 0", "--ruler 1,1=1,1:5", "--ruler 1,1=9,9", "--ppi 300 --ruler 0,0=9,9:1"}) {
        refusalOf(std::string("npc measure photo.jpg --labels strokes.png ") + wrong, 2);
    }
}

TEST_F(Measuring, TheScaleIsKeptAndReachesTheReportAndEachPageOfABook) {
    for (const char* name : {"1r", "1v", "2r"}) {
        write(std::string("book/") + name + ".png",
              truth * 70 + noise(truth.size(), CV_8U, 0, 9, name[0] + name[1]));
    }
    outputOf("npc init book/1r.png --labels strokes.png --ppi 254 -o book/1r.npc");
    outputOf("npc init book/2r.png --ppi 127 -o book/2r.npc");
    outputOf("npc report book/1r.npc -o report.html");
    EXPECT_THAT(readText(path("report.html")),
                AllOf(HasSubstr("2.80 cm²"), HasSubstr("254 ppi, as given by the user")));
    outputOf("npc batch book --ppi 254 -o out");
    const auto pages = nlohmann::json::parse(readText(path("out/summary.json")))["pages"];
    EXPECT_NEAR(pages[0]["areas"]["classes"][0]["area_mm2"], 280, 6);
    EXPECT_THAT(pages[1]["areas"]["scale"].get<std::string>(),
                HasSubstr("254.0 ppi, taken from another page"));
    EXPECT_NEAR(pages[2]["areas"]["classes"][0]["area_mm2"], 1120, 24);
    EXPECT_THAT(readText(path("out/summary.csv")), HasSubstr("area_mm2_1,low_mm2_1,high_mm2_1"));
}

} // namespace
} // namespace npc::test
