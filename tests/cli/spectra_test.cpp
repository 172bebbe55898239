#include "tests/cli/cli_fixture.hpp"
#include "tests/support/inks.hpp"

#include <fmt/core.h>
#include <opencv2/imgcodecs.hpp>

namespace npc::test {
namespace {

class InkSpectra : public Cli {
protected:
    InkSpectra() {
        write("lines.png", inks.strokes);
        write("dark.tif", cv::Mat1w(inks.strokes.size(), 500));
        photograph(TwoInks::black);
    }
    void photograph(const std::function<double(int)>& secondInk) const {
        for (const int nm : TwoInks::wavelengths) {
            write(fmt::format("inks/a_{}nm.tif", nm), inks.band(nm, secondInk(nm)));
        }
    }
    nlohmann::json spectraWith(const std::string& more = "") const {
        return jsonOf("npc spectra inks --labels lines.png --dark dark.tif --white 14,14,32,32 --json " +
                      more);
    }

    TwoInks inks;
};

TEST_F(InkSpectra, AreReflectanceFromTheMiddleOfTheLinesHoweverMuchPaintIsSpilt) {
    const auto result = spectraWith("--pin 30,200");
    EXPECT_THAT(result["warnings"], IsEmpty());
    for (std::size_t band = 0; const int nm : TwoInks::wavelengths) {
        const nlohmann::json& loose = result["classes"][1];
        EXPECT_EQ(result["wavelengths_nm"][band], nm);
        EXPECT_NEAR(loose["mean"][band], TwoInks::parchment(nm) * std::exp(-TwoInks::black(nm)), 0.012);
        EXPECT_TRUE(loose["low"][band] < loose["mean"][band] && loose["mean"][band] < loose["high"][band]);
        EXPECT_NEAR(result["pins"][0]["mean"][band++], TwoInks::parchment(nm), 0.01);
    }
    EXPECT_EQ(result["pairs"][0]["verdict"], "different");
}

TEST_F(InkSpectra, OneInkIsNotCalledDifferentForBeingThinnerOrPaintedLoosely) {
    for (const double thickness : {1.0, 0.4}) {
        photograph([=](int nm) { return thickness * TwoInks::brown(nm); });
        EXPECT_EQ(spectraWith()["pairs"][0]["verdict"], "no difference found") << thickness;
    }
    inks.strokes.colRange(450, 680) = 0;
    write("lines.png", inks.strokes);
    EXPECT_EQ(spectraWith()["pairs"][0]["verdict"], "too few strokes");
}

TEST_F(InkSpectra, StrokesThatOnlyGrazeTheirLinesStillGiveTheInk) {
    inks.strokes.colRange(350, 680) = 0;
    for (int line = 6; line < 12; ++line) {
        inks.strokes(cv::Rect(69 + 48 * line, 60 + 20 * (line - 6), 42, 4)) = 2;
    }
    inks.strokes(cv::Rect(400, 220, 42, 4)) = 2;
    write("lines.png", inks.strokes);
    const nlohmann::json loose = spectraWith()["classes"][1];
    EXPECT_EQ(loose["strokes"], 6);
    EXPECT_NEAR(loose["mean"][0], TwoInks::parchment(420) * std::exp(-TwoInks::black(420)), 0.015);
}

TEST_F(InkSpectra, TheAngleToAClassIsABandThatIsRankedAndKept) {
    outputOf("npc init inks --labels lines.png --dark dark.tif --white 14,14,32,32:0.99 --angle-to 1 "
             "--angle-to 30,200 -o page.npc");
    outputOf("npc export page.npc --what band --band 'angle:Class 1' -o angle.tif");
    const cv::Mat angles = cv::imread(toUtf8(path("angle.tif")), cv::IMREAD_UNCHANGED);
    EXPECT_LT(cv::mean(angles(TwoInks::withWidth(2, 3)))[0], 4);
    EXPECT_GT(cv::mean(angles(TwoInks::withWidth(8, 3)))[0], 15);
    const auto bands = jsonOf("npc score page.npc --json")["bands"];
    const auto angle =
        std::ranges::find_if(bands, [](const auto& band) { return band["name"] == "angle:Class 1"; });
    ASSERT_NE(angle, bands.end());
    EXPECT_EQ((*angle)["derived"]["kind"], "angle");
    EXPECT_GT((*angle)["held_out"]["npc"], 0.9);
}

TEST_F(InkSpectra, ALibraryIsReadInEachLayoutAndNeedsReflectance) {
    std::string columns = "My inks\n\nnm;\"soot; fine\";gall\nnm;%;%\n";
    std::array<std::string, 3> rows{"name", "\"soot; fine\"", "gall"};
    std::string floats;
    for (const auto ink : {TwoInks::black, TwoInks::brown}) {
        for (const int nm : TwoInks::wavelengths) {
            const auto value = static_cast<float>(TwoInks::parchment(nm) * std::exp(-ink(nm)));
            floats.append(reinterpret_cast<const char*>(&value), sizeof value);
        }
    }
    for (const int nm : TwoInks::wavelengths) {
        const double soot = TwoInks::parchment(nm) * std::exp(-TwoInks::black(nm));
        const double gall = TwoInks::parchment(nm) * std::exp(-TwoInks::brown(nm));
        columns += fmt::format("{};{};{}\r\n", nm, 100 * soot, 100 * gall);
        rows = {rows[0] + fmt::format(",{}", nm / 1000.0), rows[1] + fmt::format(",{}", soot),
                rows[2] + fmt::format(",{}", gall)};
    }
    std::ranges::replace(columns, '.', ',');
    writeText("columns.csv", columns);
    writeText("rows.csv", rows[0] + "\n" + rows[1] + "\n" + rows[2]);
    writeText("inks.sli", floats);
    writeText("inks.hdr", "ENVI\nsamples = 8\nlines = 2\ndata type = 4\nspectra names = {A_1, A_2}\npname = "
                          "{soot; fine, gall}\nwavelength = {420, 460, 500, 540, 580, 620, 660, 700}\n");
    for (const std::string file : {"columns.csv", "rows.csv", "inks.sli", "inks.hdr"}) {
        const auto classes = spectraWith("--library " + file)["classes"];
        EXPECT_EQ(classes[0]["resembles"][0]["name"], "gall") << file;
        EXPECT_EQ(classes[1]["resembles"][0]["name"], "soot; fine") << file;
        EXPECT_LT(classes[0]["resembles"][0]["angle"], 1.5) << file;
    }
    EXPECT_THAT(run("npc spectra inks --labels lines.png --library rows.csv").err,
                HasSubstr("not reflectance"));
    writeText("bad.csv", "nm,a,b\n400,0.1,0.2\n500,O.3,0.4\n");
    EXPECT_THAT(refusalOf("npc spectra inks --labels lines.png --library bad.csv"),
                AllOf(HasSubstr("bad.csv"), HasSubstr("\"O.3\"")));
    writeText("inks.sli", floats.substr(1));
    EXPECT_THAT(refusalOf("npc spectra inks --labels lines.png --library inks.sli"),
                HasSubstr("shorter than its header says"));
}

TEST_F(InkSpectra, AGreyHasItsTrueColourWhateverTheExposures) {
    for (const int nm : TwoInks::wavelengths) {
        cv::Mat1w values = inks.band(nm, 1);
        values(cv::Rect(0, 200, 60, 40)) =
            cv::saturate_cast<std::uint16_t>(500 + (cv::mean(values(inks.white))[0] - 500) * 0.18 / 0.99);
        write(fmt::format("inks/a_{}nm.tif", nm), values);
    }
    const auto lab = spectraWith("--pin 30,220")["pins"][0]["lab"];
    EXPECT_LT(cv::norm(cv::Vec3d(lab[0], lab[1], lab[2]) - cv::Vec3d(49.5, 0, 0)), 0.3);
    outputOf("npc export inks --dark dark.tif --white 14,14,32,32 --what overlay --look natural -o true.png");
    EXPECT_LE(cv::norm(cv::Vec3i(cv::imread(toUtf8(path("true.png"))).at<cv::Vec3b>(220, 30)) -
                       cv::Vec3i::all(118)),
              2);
}

TEST_F(InkSpectra, AWhiteTargetThatIsClippedOrUnevenIsWarnedOf) {
    EXPECT_THAT(run("npc spectra inks --labels lines.png --white 30,30,40,40").err, HasSubstr("uneven"));
    write("inks/a_500nm.tif", cv::Mat(inks.band(500, 1) * 3));
    EXPECT_THAT(run("npc spectra inks --labels lines.png --white 14,14,32,32").err,
                HasSubstr("overexposed in a_500nm,"));
    EXPECT_THAT(refusalOf("npc spectra inks --labels lines.png --white 670,14,32,32"),
                HasSubstr("must lie on the page"));
    refusalOf("npc spectra inks --labels lines.png --white 14,14,32,32:99", 2);
}

} // namespace
} // namespace npc::test
