#include "core/formats/image_file.hpp"
#include "core/formats/plane_reader.hpp"
#include "tests/cli/cli_fixture.hpp"

#include <fmt/format.h>

namespace npc::test {
namespace {

using nlohmann::json;

/// Inputs that other programs really write, each with a known right result.
class Reported : public Cli {
protected:
    void SetUp() override {
        SKIP_WITHOUT_TEST_DATA();
        std::filesystem::copy(*testData() / "reported", folder, std::filesystem::copy_options::recursive);
    }

    json info(const std::string& input) const { return jsonOf("npc info --json " + input); }
    json score(const std::string& input) const { return jsonOf("npc score --json " + input); }
    template <typename Value = double>
    static std::vector<Value> all(const json& list, const char* key) {
        std::vector<Value> values;
        std::ranges::transform(list, std::back_inserter(values), [&](const json& one) {
            return one[key].is_null() ? Value() : one[key].get<Value>();
        });
        return values;
    }
    std::vector<double> means(const std::string& input) const { return all(info(input)["bands"], "mean"); }
    std::vector<double> wavelengths(const std::string& input) const {
        return all(info(input)["bands"], "wavelength_nm");
    }
    std::vector<std::string> names(const std::string& input) const {
        return all<std::string>(info(input)["bands"], "name");
    }
    std::string warnings(const std::string& input) const { return info(input)["warnings"].dump(); }
    static auto near(const std::vector<double>& values, double by = 0.006) {
        return testing::Pointwise(testing::DoubleNear(by), values);
    }
    cv::Mat red(const std::string& file) const {
        return readWholeChannel(*describeImageFile(path(file)).front(), 0);
    }

    std::vector<double> six{450.5, 500.5, 550.5, 600.5, 650.5, 700.5};
};

TEST_F(Reported, CubesGiveTheSixBands) {
    for (const std::string input :
         {"envi-indented-key/a.hdr", "envi-indented-key/b.hdr", "envi-beside-tiff/a", "envi-beside-tiff/b",
          "envi-two-data-files/cube.hdr", "envi-other-extension", "channels-last", "array-files/cube.mat",
          "array-files/cube.npy", "array-files/doc", "wavelengths/spectral.tif",
          "metadata/cube.hdr --take cube:4"}) {
        const json best = score(input + " --labels envi-indented-key/strokes.png --bins exact")["bands"];
        EXPECT_EQ(best.size(), 6U) << input;
        EXPECT_NEAR(best[0]["npc"], 0.8802, 1e-4) << input;
        EXPECT_NEAR(means(input)[3] * (input.starts_with("array") ? 255 : 1), 155.71, 0.006) << input;
        if (input != "channels-last" && !input.ends_with(".npy")) {
            EXPECT_EQ(wavelengths(input), six) << input;
        }
    }
}

TEST_F(Reported, EnviFollowsItsHeader) {
    EXPECT_NEAR(means("envi-long-line")[0], 188.41, 0.006);
    EXPECT_NEAR(wavelengths("envi-long-line")[0], 400, 0.001);
    EXPECT_THAT(means("envi-frame-offsets"), ElementsAre(100, 2000, 30000));
    EXPECT_EQ(means("envi-no-data/imec.hdr"), means("envi-no-data/std.hdr"));
    EXPECT_LT(means("envi-no-data/imec.hdr")[0], 1);
    EXPECT_THAT(warnings("envi-surplus-data"), HasSubstr("float32"));
    EXPECT_THAT(info("metadata/cube.hdr")["skipped"].dump(), HasSubstr("cube:4 as a bad band"));
    EXPECT_THAT(all<std::string>(score("metadata/band.png --labels metadata/classes.hdr")["classes"], "name"),
                ElementsAre("Ink", "Undertext", "Parchment"));
}

TEST_F(Reported, ColourIsWhatWasPhotographed) {
    EXPECT_THAT(means("htj2k"), near({115.09, 106.44, 98.09, 108.07}, 0.06));
    EXPECT_THAT(means("sycc-jp2/page.jp2"), near(means("sycc-jp2/original.png"), 2.5));
    EXPECT_EQ(means("jp2-icc/icc.jp2"), means("jp2-icc/srgb.jp2"));
    EXPECT_EQ(means("bmp-v5/h124.bmp"), means("bmp-v5/h40.bmp"));
    for (const auto& [file, turn] :
         {std::pair("cmyk3", cv::ROTATE_180), {"cmyk6", cv::ROTATE_90_CLOCKWISE}}) {
        cv::Mat turned;
        cv::rotate(red("cmyk-orientation/cmyk1.tif"), turned, turn);
        EXPECT_TRUE(samePixels(red(std::string("cmyk-orientation/") + file + ".tif"), turned)) << file;
    }
}

TEST_F(Reported, StacksAndChannelsKeepTheirMeaning) {
    EXPECT_EQ(score("palette-256/counts.tif --labels palette-256/strokes.png")["bands"][0]["npc"], 1);
    EXPECT_EQ(score("imagej-lut/maps --labels imagej-lut/strokes.png")["bands"][0]["name"], "Fe");
    EXPECT_THAT(all(info("imagej-lut/two_channels.tif")["bands"], "max"), ElementsAre(57, testing::_));
    EXPECT_THAT(names("one-directory-stack"), Contains("rgbstack:3:B"));
    for (const char* input : {"ome-order/order.ome.tif", "ome-order/two.ome.tif"}) {
        EXPECT_THAT(names(input), ElementsAre("UV", "Green", "IR"));
        EXPECT_THAT(means(input), ElementsAre(36, 53, 94));
    }
    EXPECT_THAT(warnings("four-bands"), HasSubstr("--alpha-as-band"));
    EXPECT_THAT(names("four-bands --alpha-as-band"), ElementsAre("stack:1", "stack:2", "stack:3", "stack:4"));
    EXPECT_THAT(wavelengths("cube-as-rgb"), ElementsAre(400, 500, 600, 700));
    EXPECT_THAT(wavelengths("photoshop-extra-channel/leaf"), ElementsAre(450, 630, 940));
    EXPECT_THAT(names("metadata/maps.tif"), ElementsAre("Ca K", "Fe K", "Cu K", "Hg L"));
    EXPECT_EQ(info("narrow-strip/s")["width"], 30000);
}

TEST_F(Reported, LabFoldersAreOneLeaf) {
    EXPECT_EQ(wavelengths("specim-iq/042"), six);
    const std::string references =
        "--flat specim-iq/042/capture/WHITEREF_042.hdr --dark specim-iq/042/capture/DARKREF_042.hdr";
    EXPECT_THAT(warnings("specim-iq/042"), HasSubstr(references));
    EXPECT_EQ(
        score("specim-iq/042 --labels specim-iq/strokes.png " + references)["bands"][0]["wavelength_nm"],
        600.5);
    for (const char* input : {"phase-one-names/raw", "phase-one-names/both"}) {
        EXPECT_THAT(wavelengths(input), ElementsAre(365, 365, 385, 450, 630, 940));
    }
    EXPECT_THAT(wavelengths("megavision-raking/Ms_012r"),
                ElementsAre(365, 365, 365, 450, 450, 625, 940, 940, 940, 0));
    EXPECT_EQ(names("technical-photos/p").size(), 13U);
    EXPECT_EQ(names("technical-photos/q").size(), 16U);
    EXPECT_THAT(wavelengths("wavelengths/p"), ElementsAre(397.32, 449.35, 551.49, 702.58, 850.405, 1003.58));
    EXPECT_THAT(wavelengths("wavelengths/gdal_wl_fwhm.tif"), ElementsAre(400, 500));
}

TEST_F(Reported, LabelsThatMayBeMeantOtherwiseEarnAHintAndAnOption) {
    const auto pixels = [&](const std::string& input) { return all(score(input)["classes"], "pixels"); };
    EXPECT_THAT(pixels("photoshop-extra-channel/band.png --labels photoshop-extra-channel/layer.tif"),
                ElementsAre(576, 500, 176));
    for (const auto& [input, option, expected] :
         std::vector<std::tuple<std::string, std::string, std::vector<double>>>{
             {"black-ink-layer/band.png --labels black-ink-layer/layer.png",
              "--black-is-class",
              {176, 500, 576}},
             {"coloured-background/band.png --labels coloured-background/export.png",
              "--unlabelled '#00d7ff'",
              {576, 500, 176}},
             {"labelme-ignore/band.png --labels labelme-ignore/labels.png",
              "--unlabelled=255",
              {873, 32900}}}) {
        EXPECT_THAT(score(input)["warnings"].dump(), HasSubstr(option));
        EXPECT_EQ(pixels(fmt::format("{} {}", input, option)), expected);
    }
}

TEST_F(Reported, OneColourIsOneClass) {
    outputOf("npc init colour-ids/f1 --labels colour-ids/f1/labels.png -o f1.npc && npc batch colour-ids/f2 "
             "--like f1.npc -o out");
    EXPECT_THAT(
        all(jsonOf("npc evaluate out/f2/segmentation.png --truth colour-ids/truth.png --json")["classes"],
            "f"),
        near({0, 0.584, 0.961}, 0.001));
}

TEST_F(Reported, ExportsKeepResolutionAndProfile) {
    const auto planeOf = [&](const std::string& file) { return describeImageFile(path(file)).front(); };
    for (const std::string name : {"out.tif", "out.png"}) {
        outputOf("npc export resolution-icc/aniso.tif --what band --band aniso -o " + name);
        EXPECT_NEAR(planeOf(name)->pixelsPerInch.value(), 300, 0.1);
        EXPECT_NEAR(planeOf(name)->pixelAspect, 2, 0.001);
        outputOf(
            "npc export resolution-icc/icc.tif --labels envi-indented-key/strokes.png --what cleaned -o " +
            name);
        EXPECT_THAT(planeOf(name)->colourProfile,
                    AllOf(Not(IsEmpty()), planeOf("resolution-icc/icc.tif")->colourProfile));
    }
    EXPECT_NEAR(planeOf("metadata/page.jp2")->pixelsPerInch.value(), 600, 0.5);
}

} // namespace
} // namespace npc::test
