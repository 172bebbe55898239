#include "core/analysis/streamed_analysis.hpp"
#include "core/formats/file_format.hpp"
#include "core/formats/plane_reader.hpp"
#include "core/survey/file_bands.hpp"
#include "core/survey/survey.hpp"
#include "tests/core/formats/other_decoders.hpp"
#include "tests/core/formats/tiff_fixture.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/pages.hpp"

#include <set>

namespace npc::test {
namespace {

namespace fs = std::filesystem;

std::vector<cv::Mat> pixelsOf(const Path& file) {
    std::vector<cv::Mat> bands;
    for (const BandSource& band : bandsOfFile(file)) {
        bands.push_back(readWholeChannel(*band.plane, band.channel));
    }
    return bands;
}

void expectSameBands(const std::vector<cv::Mat>& actual, const std::vector<cv::Mat>& expected,
                     double tolerance = 0) {
    ASSERT_EQ(actual.size(), expected.size());
    for (std::size_t i = 0; i < actual.size(); ++i) {
        ASSERT_TRUE(samePixels(actual[i], expected[i], tolerance)) << "band " << i;
    }
}

TEST(SampleFiles, HoldWhatOtherDecodersFind) {
    SKIP_WITHOUT_TEST_DATA();
    const std::set<std::string> undecodable{"rgb16_ecwsdk.jp2", "balloon_eciRGBv2_aware.jp2",
                                            "w01_p02_corrected.hdr"};
    int compared = 0;
    for (const auto& entry : fs::recursive_directory_iterator(*testData() / "formats")) {
        const Path& file = entry.path();
        const std::string name = toUtf8(file.filename());
        if (!hasImageExtension(file) && extensionOf(file) != ".hdr") {
            continue;
        }
        SCOPED_TRACE(name);
        std::vector<cv::Mat> ours;
        const std::string error = errorOf([&] { ours = pixelsOf(file); });
        if (undecodable.contains(name)) {
            EXPECT_THAT(error, HasSubstr(name));
            continue;
        }
        EXPECT_EQ(error, "");
        // The luma of floats is rounded to a float; all else is exact.
        const bool real = !ours.empty() && ours.front().depth() == CV_32F;
        expectSameBands(ours, decodeIndependently(file),
                        real ? 1e-7 * std::max(1.0, cv::norm(ours.front(), cv::NORM_INF)) : 1e-9);
        ++compared;
    }
    EXPECT_GE(compared, 300);
}

TEST(SampleFiles, OfOneFamilyGiveTheSameBands) {
    SKIP_WITHOUT_TEST_DATA();
    std::vector<std::vector<std::string>> families{
        {"tiff/pillow/hopper.tif", "tiff/pillow/hopper_bigtiff.tif", "tiff/pillow/hopper_lzma.tif",
         "tiff/pillow/hopper_lzw.tif"},
        {"tiff/pillow/16bit.cropped.tif", "jpeg2000/pillow/16bit.cropped.j2k",
         "jpeg2000/pillow/16bit.cropped.jp2", "tiff/pillow/16bit.deflate.tif",
         "tiff/pillow/16bit.MM.cropped.tif", "tiff/pillow/16bit.MM.deflate.tif"},
        {"envi/gdal/envi_rgbsmall_bil.hdr", "envi/gdal/envi_rgbsmall_bip.img",
         "envi/gdal/envi_rgbsmall_bsq.img"},
        {"envi/gdal/envistat", "envi/gdal/envistat.hdr"}};
    const auto addFamily = [&](const std::string& prefix, const std::vector<std::string>& middles,
                               const std::string& suffix) {
        std::ranges::transform(middles, std::back_inserter(families.emplace_back()),
                               [&](const std::string& middle) { return prefix + middle + suffix; });
    };
    addFamily("tiff/bigtiff/", listing(*testData() / "formats/tiff/bigtiff"), "");
    addFamily("tiff/exampletiffs/shapes_",
              {"deflate", "lzw", "lzw_planar", "lzw_tiled", "uncompressed", "zstd"}, ".tif");

    for (const std::string bits : {"02", "04", "08", "10", "12", "14", "16", "24"}) {
        addFamily("tiff/libtiffpic-depth/flower-rgb-", {"contig-", "planar-"}, bits + ".tif");
    }
    for (const std::string bits : {"08", "16"}) {
        addFamily("tiff/libtiffpic-depth/flower-separated-", {"contig-", "planar-"}, bits + ".tif");
    }
    for (const auto& family : families) {
        for (const std::string& name : family) {
            SCOPED_TRACE(name);
            const std::vector<cv::Mat> expected = pixelsOf(*testData() / "formats" / family.front());
            std::vector<cv::Mat> actual = pixelsOf(*testData() / "formats" / name);
            // These go on with a second picture. Each of the two has a smaller copy, which is no band.
            if (name.find("SubIFD") != std::string::npos) {
                ASSERT_EQ(actual.size(), 2 * expected.size());
                actual.resize(expected.size());
            }
            expectSameBands(actual, expected);
        }
    }
    // These are not the same pixels, each having been drawn or compressed anew; upright, they nearly agree.
    for (const auto& [prefix, suffix, most] :
         {std::tuple("jpeg/Landscape_", ".jpg", 10.0), {"tiff/pillow/g4_orientation_", ".tif", 0.005}}) {
        const auto picture = [&](int tag) {
            return pixelsOf(*testData() / "formats" / (prefix + std::to_string(tag) + suffix)).back();
        };
        for (int tag = 2; tag <= 8; ++tag) {
            EXPECT_LT(cv::norm(picture(tag), picture(1), cv::NORM_L1) /
                          static_cast<double>(picture(1).total()),
                      most)
                << prefix << tag;
        }
    }
}

using SampleFolder = InFolder;

TEST_F(SampleFolder, APageScoresTheSameHoweverItIsSaved) {
    SKIP_WITHOUT_TEST_DATA();
    const Path source = *testData() / "pages/mstex-z35";
    const PageSource original = proposedPage(surveyInputs({source / "bands"}));
    std::vector<cv::Mat> bands;
    for (const BandSource& band : original.bands) {
        const cv::Mat values = bands.emplace_back(readWholeChannel(*band.plane, band.channel));
        const std::string name = "/" + band.name + ".tif";
        write("wide" + name, cv::Mat_<std::uint16_t>(values) * 257);
        write("float" + name, cv::Mat_<float>(values) / 255);
        write("tiled" + name, values, {"TILED=YES", "COMPRESS=DEFLATE"});
        writeTiff(path("rotated" + name), {turnedByTag(values, 8)}, withTag(TIFFTAG_ORIENTATION, 6));
        writeTiff(path("white" + name), {255 - values}, withTag(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISWHITE));
    }
    writeTiff(path("pages/stack.tif"), bands);
    cv::Mat cube;
    cv::merge(bands, cube);
    for (const std::string interleave : {"BSQ", "BIL", "BIP"}) {
        write(interleave + "/cube.img", cube, {"INTERLEAVE=" + interleave});
    }
    const LabelMap labels = labelsFor(original, source / "strokes.png");
    const Analysis expected = analyseFiles(original, labels, {});
    ASSERT_EQ(listing(folder).size(), 9U);
    for (const std::string& form : listing(folder)) {
        const Analysis actual = analyseFiles(proposedPage(surveyInputs({path(form)})), labels, {});
        ASSERT_EQ(actual.scores.size(), 8U) << form;
        for (std::size_t i = 0; i < 8; ++i) {
            EXPECT_EQ(actual.scores[i]->npc, expected.scores[i]->npc) << form;
        }
    }
}

} // namespace
} // namespace npc::test
