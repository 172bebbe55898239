#include "core/formats/image_file.hpp"
#include "tests/cli/cli_fixture.hpp"
#include "tests/support/palimpsest.hpp"

#include <cpl_string.h>
#include <lcms2.h>
#include <opencv2/imgcodecs.hpp>

namespace npc::test {
namespace {

class Reading : public Cli {
protected:
    cv::Mat exported(const std::string& arguments, const std::string& name = "out.png") const {
        outputOf("npc export " + arguments + " -o " + name);
        return cv::imread(path(name), cv::IMREAD_UNCHANGED);
    }
};

/// A profile that has sRGB's colours, but counts light itself.
std::string linearProfile() {
    const cmsCIExyY white{0.3127, 0.3290, 1};
    const cmsCIExyYTRIPLE primaries{{0.64, 0.33, 1}, {0.30, 0.60, 1}, {0.15, 0.06, 1}};
    cmsToneCurve* line = cmsBuildGamma(nullptr, 1);
    const std::array curves{line, line, line};
    cmsHPROFILE profile = cmsCreateRGBProfile(&white, &primaries, curves.data());
    cmsUInt32Number length = 0;
    cmsSaveProfileToMem(profile, nullptr, &length);
    std::string bytes(length, '\0');
    cmsSaveProfileToMem(profile, bytes.data(), &length);
    cmsCloseProfile(profile);
    cmsFreeToneCurve(line);
    return bytes;
}

TEST_F(Reading, TheOtherClassesCountAsOneInEqualShares) {
    // Half of class 1 looks like class 2, which has far fewer labels than class 3.
    cv::Mat values = truth * 50;
    values(cv::Rect(0, 0, 50, 280)) = 100;
    write("plain.png", values);
    strokes(cv::Rect(100, 50, 100, 110)) = 0;
    write("few.png", strokes);
    const auto sheet = jsonOf("npc score plain.png --labels few.png --reveal 1 --json");
    EXPECT_EQ(sheet["reveal"], 1);
    EXPECT_DOUBLE_EQ(sheet["bands"][0]["npc"], 0.5);
    EXPECT_EQ(sheet["bands"][0]["errors"], (nlohmann::json{{"1", 0.5}, {"2", 0}, {"3", 0}}));
    EXPECT_DOUBLE_EQ(jsonOf("npc score plain.png --labels few.png --reveal 2 --json")["bands"][0]["npc"],
                     0.75);
    EXPECT_TRUE(jsonOf("npc score plain.png --labels few.png --json")["reveal"].is_null());
}

TEST_F(Reading, ARevealedClassIsKeptInTheProjectAndExcludesAPair) {
    outputOf("npc init bands --labels strokes.png --class 2=Undertext --reveal undertext -o page.npc");
    EXPECT_EQ(jsonOf("npc score page.npc --json")["reveal"], 2);
    EXPECT_TRUE(jsonOf("npc score page.npc --reveal all --json")["reveal"].is_null());
    EXPECT_TRUE(jsonOf("npc score page.npc --pair 1,3 --json")["reveal"].is_null());
    EXPECT_THAT(outputOf("npc report page.npc -o report.json"),
                HasSubstr("Undertext from all other classes"));
    EXPECT_THAT(refusalOf("npc score page.npc --reveal 1 --pair 1,2", 2), HasSubstr("together"));
    EXPECT_THAT(refusalOf("npc score page.npc --reveal Gloss"), HasSubstr("does not name a class"));
    EXPECT_THAT(refusalOf("npc score page.npc --class 7=Gloss --reveal Gloss"),
                HasSubstr("no labelled pixels"));
}

TEST_F(Reading, TheHeldOutScoreOfARevealedClassForgivesConfusionAmongTheOthers) {
    cv::Mat dots = cv::Mat::zeros(truth.size(), CV_8U);
    for (int place = 0; place < 15; ++place) {
        const cv::Rect dot(40 + place % 3 * 100, 10 + place / 3 * 55, 16, 16);
        truth(dot).copyTo(dots(dot));
    }
    write("dots.png", dots);
    write("one.tif", bandOver((truth == 2) & 1, 900, 1));
    const auto heldOutOf = [&](const std::string& flags) {
        return jsonOf("npc score one.tif --labels dots.png --json " + flags)["bands"][0]["held_out"]["npc"]
            .get<double>();
    };
    EXPECT_GT(heldOutOf("--reveal 2"), 0.99);
    EXPECT_NEAR(heldOutOf("--reveal 1"), 0.5, 0.08);
    EXPECT_NEAR(heldOutOf(""), 0.5, 0.08);
    EXPECT_GT(jsonOf("npc subsets one.tif --labels dots.png --reveal 2 --json")["all_bands"], 0.99);
}

TEST_F(Reading, MixesForARevealedClassShowItDarkAndCancelWhatCoversIt) {
    const Palimpsest page;
    for (const int nm : {365, 550, 940}) {
        write("leaf/a_" + std::to_string(nm) + "nm.png", page.band(nm));
    }
    write("hand.png", strokesByHand(page.truth, ordinaryHand, 1, {3, 1}));
    for (const std::string mix : {"cva --band cva:1", "best --band best"}) {
        const cv::Mat picture = exported("leaf --labels hand.png --reveal 3 --what band --derive " + mix);
        EXPECT_LT(std::abs(page.contrastIn(picture, 1)), page.contrastIn(picture, 3) / 4) << mix;
    }
    write("negative.png", 255 - page.band(365));
    EXPECT_GT(page.contrastIn(
                  exported("negative.png --labels hand.png --reveal 1 --what revealed --local-contrast"), 1),
              60);
}

TEST_F(Reading, RetouchesOverruleEveryResultAndNoScore) {
    cv::Mat retouches = cv::Mat::zeros(truth.size(), CV_8U);
    const cv::Rect blot(20, 200, 30, 30);
    retouches(blot) = 2;
    write("retouches.png", retouches);
    outputOf("npc init bands --labels strokes.png --retouch retouches.png -o page.npc");
    EXPECT_EQ(outputOf("npc score page.npc --json"), outputOf("npc score bands --labels strokes.png --json"));
    for (const std::string way : {"", " --all-bands"}) {
        cv::Mat expected = exported("bands --labels strokes.png --what isolated --of 2" + way);
        EXPECT_GT(cv::mean(expected(blot))[0], 250);
        expected(blot) = 0;
        EXPECT_TRUE(samePixels(exported("page.npc --what isolated --of 2" + way), expected));
    }
    outputOf("npc report page.npc -o report.json");
    EXPECT_EQ(nlohmann::json::parse(readText(path("report.json")))["classes"][1]["retouched_pixels"], 900);
    outputOf("npc export page.npc --what retouches -o again.png");
    EXPECT_EQ(jsonOf("npc evaluate again.png --truth retouches.png --json")["classes"][0]["f"], 1);
    write("small.png", retouches(blot));
    EXPECT_THAT(refusalOf("npc score page.npc --retouch small.png"), HasSubstr("small.png: its size"));
}

TEST_F(Reading, PicturesAreTurnedMirroredAndCroppedOnlyOnRequest) {
    const std::string call = "bands --what band --band leaf_550nm";
    const cv::Mat part = exported(call)(cv::Rect(10, 5, 270, 262));
    cv::Mat expected = part.clone();
    for (const char* turn : {"90", "180", "270", "0"}) {
        cv::rotate(expected.clone(), expected, cv::ROTATE_90_CLOCKWISE);
        EXPECT_TRUE(samePixels(exported(call + " --crop 10,5,270,262 --turn " + turn), expected)) << turn;
        cv::Mat mirrored;
        cv::flip(expected, mirrored, 1);
        EXPECT_TRUE(samePixels(exported(call + " --crop 10,5,270,262 --mirror --turn " + turn), mirrored))
            << turn;
    }
    EXPECT_THAT(refusalOf("npc export " + call + " --crop 900,900,5,5 -o out.png"),
                HasSubstr("outside the page"));
}

TEST_F(Reading, APhotographIsShownThroughItsProfileAndCleanedInIt) {
    const std::string profile = linearProfile();
    const std::unique_ptr<char, decltype(&VSIFree)> text(
        CPLBase64Encode(static_cast<int>(profile.size()), reinterpret_cast<const GByte*>(profile.data())),
        &VSIFree);
    cv::Mat photograph = noise(truth.size(), CV_16UC3, 0, 100);
    for (int id = 1; id <= 3; ++id) {
        cv::add(photograph, cv::Scalar(14000, 9000, 4000) * id, photograph, truth == id);
    }
    write("photograph.tif", photograph, {"PHOTOMETRIC=RGB", std::string("SOURCE_ICC_PROFILE=") + text.get()});
    // 14,050 of 65,535 is 128 in sRGB.
    EXPECT_NEAR(exported("photograph.tif --what overlay --look own-colours").at<cv::Vec3b>(50, 50)[2], 128,
                1);

    cv::cvtColor(photograph, photograph, cv::COLOR_RGB2BGR);
    for (const std::string name : {"out.png", "out.tif"}) {
        const cv::Mat cleaned =
            exported("photograph.tif --labels strokes.png --what cleaned --of 2 --fill 3 --keep-depth", name);
        EXPECT_TRUE(samePixels(cleaned.colRange(0, 90), photograph.colRange(0, 90)));
        EXPECT_TRUE(samePixels(cleaned.colRange(240, 300), photograph.colRange(240, 300)));
        EXPECT_NEAR(cv::mean(cleaned.colRange(120, 180))[2], 42050, 100);
        EXPECT_TRUE(describeImageFile(path(name))[0]->colourProfile == profile) << name;
    }
}

TEST_F(Reading, NaturalAndInfraredColourFollowTheWavelengths) {
    for (const int nm : {450, 530, 630, 850}) {
        // The first stripe is a red ink, and the second one that only infrared light passes.
        cv::Mat values(truth.size(), CV_16U, 20000);
        values.setTo(nm > 600 ? 20000 : 3000, truth == 1).setTo(nm > 800 ? 20000 : 3000, truth == 2);
        write("stack/a_" + std::to_string(nm) + "nm.tif", values);
    }
    const cv::Mat natural = exported("stack --what overlay --look natural");
    EXPECT_GT(natural.at<cv::Vec3b>(9, 50)[2], natural.at<cv::Vec3b>(9, 50)[1] + 70);
    EXPECT_LT(natural.at<cv::Vec3b>(9, 150)[2], 100);
    EXPECT_THAT(readText(path("out.png")), HasSubstr("Approximate natural colour"));
    const cv::Mat infrared = exported("stack --what overlay --look infrared");
    EXPECT_EQ(infrared.at<cv::Vec3b>(9, 150), cv::Vec3b(38, 38, 255));
    EXPECT_FALSE(samePixels(exported("stack --what overlay --look infrared --legend"), infrared));
    EXPECT_THAT(refusalOf("npc export bands --what overlay --look infrared -o out.png"),
                HasSubstr("needs bands of"));
}

} // namespace
} // namespace npc::test
