#include "core/bands/page_bands.hpp"
#include "core/corrections/calibration.hpp"
#include "core/formats/image_file.hpp"
#include "core/formats/plane_reader.hpp"
#include "core/import/label_import.hpp"
#include "core/project/open_project.hpp"
#include "core/survey/survey.hpp"
#include "tests/core/formats/other_decoders.hpp"
#include "tests/core/formats/tiff_fixture.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/pages.hpp"
#include "tests/support/programs.hpp"

#include <cpl_conv.h>
#include <gdal.h>
#include <opencv2/imgcodecs.hpp>

namespace npc::test {
namespace {

class Misreads : public InFolder {
protected:
    static cv::Mat channelOf(const Path& file, int channel = 0) {
        return readWholeChannel(*describeImageFile(file).front(), channel);
    }
    static PageSource pageIn(const Path& input) { return proposedPage(surveyInputs({input})); }

    /// Interleaved samples, as they are.
    Path writeSamples(const cv::Mat& samples, int photometric, int orientation = 1) const {
        return writeTiff(path("a.tif"), {samples}, [&](TIFF* tiff, int) {
            TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, static_cast<int>(8 * samples.elemSize1()));
            TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, samples.channels());
            TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
            TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, photometric);
            TIFFSetField(tiff, TIFFTAG_ORIENTATION, orientation);
            if (photometric == PHOTOMETRIC_YCBCR) {
                TIFFSetField(tiff, TIFFTAG_YCBCRSUBSAMPLING, 1, 1);
            }
        });
    }

    /// A BMP of version 5 with these fields.
    Path writeBmp(cv::Size size, int bits, int packing, const std::vector<std::uint32_t>& masks,
                  const std::string& palette, const std::string& pixels) const {
        std::vector<std::uint32_t> words{0,
                                         0,
                                         138 + static_cast<std::uint32_t>(palette.size()),
                                         124,
                                         static_cast<std::uint32_t>(size.width),
                                         static_cast<std::uint32_t>(size.height),
                                         1U | static_cast<std::uint32_t>(bits) << 16,
                                         static_cast<std::uint32_t>(packing),
                                         0,
                                         11811,
                                         23622,
                                         0,
                                         0};
        words.insert(words.end(), masks.begin(), masks.end());
        words.resize(34);
        return writeText("a.bmp", "BM" + std::string(reinterpret_cast<const char*>(words.data()), 136) +
                                      palette + pixels);
    }
};

TEST_F(Misreads, ConvertedColourIsTurnedOnce) {
    for (const int photometric : {PHOTOMETRIC_SEPARATED, PHOTOMETRIC_CIELAB, PHOTOMETRIC_YCBCR}) {
        const cv::Mat samples =
            noise({21, 300}, photometric == PHOTOMETRIC_SEPARATED ? CV_8UC4 : CV_8UC3, 0, 256);
        const cv::Mat upright = channelOf(writeSamples(samples, photometric));
        for (int tag = 2; tag <= 8; ++tag) {
            EXPECT_TRUE(
                samePixels(channelOf(writeSamples(samples, photometric, tag)), turnedByTag(upright, tag)))
                << photometric << " " << tag;
        }
    }
}

TEST_F(Misreads, YCbCrInTiffBecomesRgbAtAnyDepth) {
    // Pure red.
    EXPECT_NEAR(cv::mean(channelOf(writeSamples({4, 4, CV_8UC3, {76, 85, 255}}, PHOTOMETRIC_YCBCR)))[0], 254,
                2);
    EXPECT_NEAR(
        cv::mean(channelOf(writeSamples({4, 4, CV_16UC3, {19595, 21710, 65535}}, PHOTOMETRIC_YCBCR)))[0],
        65535, 3);
}

TEST_F(Misreads, UnderATiffMaskIsNoData) {
    const Path file = write("a.tif", cv::Mat(4, 6, CV_8U, 9));
    CPLSetThreadLocalConfigOption("GDAL_TIFF_INTERNAL_MASK", "YES");
    GDALDatasetH dataset = GDALOpen(file.c_str(), GA_Update);
    ASSERT_EQ(GDALCreateDatasetMaskBand(dataset, GMF_PER_DATASET), CE_None);
    cv::Mat mask(4, 6, CV_8U, 255);
    mask.col(0) = 0;
    ASSERT_EQ(GDALRasterIO(GDALGetMaskBand(GDALGetRasterBand(dataset, 1)), GF_Write, 0, 0, 6, 4, mask.data, 6,
                           4, GDT_Byte, 0, 0),
              CE_None);
    GDALClose(dataset);
    const ValueSummary summary = loadPageBands(pageIn(file).bands).at(0)->summary();
    EXPECT_EQ(summary.count, 20U);
    EXPECT_EQ(summary.mean, 9);
}

TEST_F(Misreads, LaterBmpHeadersKeepAlphaRunsAndResolution) {
    using namespace std::string_literals;
    const Path layer =
        writeBmp({2, -1}, 32, 3, {0xff00, 0xff0000, 0xff000000, 0xff}, "", "\xff\x0a\x14\x1e\0\1\2\3"s);
    EXPECT_TRUE(samePixels(channelOf(layer, 1), (cv::Mat1d(1, 2) << 20, 2)));
    EXPECT_TRUE(samePixels(channelOf(layer, channel::alpha), (cv::Mat1d(1, 2) << 255, 0)));
    EXPECT_NEAR(describeImageFile(layer).front()->pixelsPerInch.value(), 300, 0.1);
    EXPECT_NEAR(describeImageFile(layer).front()->pixelAspect, 2, 0.001);
    const Path runs = writeBmp({3, 2}, 8, 1, {}, "\0\0\x32\0\0\0\x64\0"s, "\3\1\0\0\0\3\0\1\0\0\0\1"s);
    EXPECT_TRUE(samePixels(channelOf(runs), (cv::Mat1d(2, 3) << 50, 100, 50, 100, 100, 100)));
}

TEST_F(Misreads, PaddingBeforeARestartMarkerIsSaidButNoDamage) {
    ASSERT_TRUE(cv::imwrite(toUtf8(path("a.jpg")), noise({64, 64}, CV_8U, 0, 256),
                            {cv::IMWRITE_JPEG_RST_INTERVAL, 4}));
    std::string bytes = readText(path("a.jpg"));
    const Path padded = writeText("padded.jpg", bytes.insert(bytes.find("\xff\xd1"), std::string(12, '\0')));
    EXPECT_TRUE(samePixels(channelOf(padded), channelOf(path("a.jpg"))));
    EXPECT_THAT(runShell(folder, "npc info padded.jpg").err, HasSubstr("extraneous bytes"));
}

TEST_F(Misreads, AProgressiveJpegOfAHundredMegapixelsOpens) {
    // Four channels, since none of those is subsampled: that is what takes the memory.
    const Path file = write("b.jpg", cv::Mat(10000, 10000, CV_8UC4, cv::Scalar::all(90)), {"PROGRESSIVE=ON"});
    EXPECT_EQ(errorOf([&] {
                  readPlane(*describeImageFile(file).front(), {0},
                            [](cv::Rect, const std::vector<cv::Mat>&) { return false; });
              }),
              "");
}

TEST_F(Misreads, AnUnmarkedThumbnailCostsABandNeitherNameNorWavelength) {
    const cv::Mat values = noise({40, 30}, CV_8U, 0, 256);
    const PageSource page = pageIn(writeTiff(path("leaf_850nm.tif"), {values({0, 0, 8, 6}), values}));
    EXPECT_THAT(bandNamesOf(page), ElementsAre("leaf_850nm"));
    EXPECT_EQ(page.bands[0].wavelengthNm, 850);
}

TEST_F(Misreads, AForeignFormatIsNamedAndItsTruthIsNoBand) {
    writeText("doc/cube.npz", "PK");
    write("doc/cube_GT.png", stripes({9, 9}));
    EXPECT_THAT(errorOf([&] { pageIn(path("doc")); }),
                AllOf(HasSubstr("no band images"), HasSubstr("NumPy archive"), HasSubstr("unzip")));
}

TEST_F(Misreads, AHeadwallFolderOffersItsReferencesOfAFewLines) {
    cv::Mat1w light(3, 16);
    for (int x = 0; x < light.cols; ++x) {
        light.col(x) = 1000 + 100 * x;
    }
    const auto twice = [](const cv::Mat& band) {
        cv::Mat cube;
        cv::merge(std::vector{band, band}, cube);
        return cube;
    };
    write("scan/raw_0.img", twice(cv::repeat(light, 4, 1) / 2 + 50));
    write("scan/whiteReference.img", twice(light + 50));
    write("scan/darkReference.img", twice(cv::Mat1w(1, 16, 50)));
    const Survey survey = surveyInputs({path("scan")});
    const ValueSummary evened =
        loadPageBands(withCalibration(proposedPage(survey), {survey.flat, survey.dark}).bands)
            .at(1)
            ->summary();
    EXPECT_NEAR(evened.extremes.low, 875, 0.01);
    EXPECT_NEAR(evened.extremes.high, 875, 0.01);
    ASSERT_EQ(runShell(folder, "npc init scan --flat scan/whiteReference.hdr -o a.npc").status, 0);
    EXPECT_THAT(OpenProject(path("a.npc")).located.unusable, IsEmpty());
}

TEST_F(Misreads, AWrongGuessAboutAFolderNamesTheOptionThatOverrulesIt) {
    for (const char* name : {"[12]/one.png", "[12]/two.png", "[12]/dark.png"}) {
        write(name, noise({8, 6}, CV_8UC3, 0, 256));
    }
    EXPECT_THAT(runShell(folder, "npc info '[12]'").err, HasSubstr("--one-page"));
    EXPECT_THAT(runShell(folder, "npc info '[12]' --one-page").err, HasSubstr("--take"));
    EXPECT_THAT(runShell(folder, "npc info '[12]' --one-page --take dark").out, HasSubstr("12 bands"));
}

TEST_F(Misreads, IdsAndThinStrokesStayAsTheyArePainted) {
    cv::Mat ids = cv::Mat::zeros(60, 60, CV_8U);
    cv::Mat colours = cv::Mat::zeros(60, 60, CV_8UC3);
    for (int id = 1;
         const cv::Scalar& colour : {cv::Scalar(255, 0, 0), {200, 40, 0}, {0, 128, 0}, {0, 0, 255}}) {
        ids.col(10 * id) = id;
        colours.setTo(colour, ids == id++);
    }
    for (const Path& file :
         {writeTiff(path("white.tif"), {ids}, withTag(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISWHITE)),
          write("thin.png", colours)}) {
        LabelRequest request;
        request.indexImage = file;
        const ImportedLabels imported = importLabels(request, {ids.size(), {}});
        EXPECT_TRUE(samePixels(imported.labelling.labels.region({{}, ids.size()}), ids)) << file;
        EXPECT_THAT(imported.warnings, IsEmpty());
    }
}

TEST_F(Misreads, AnOldProjectKeepsItsLabelsAndIsToldOfNewValues) {
    writeText("cube.raw", std::string(24, '\1'));
    writeText("cube.hdr", "ENVI\nsamples = 4\nlines = 3\nbands = 2\n data type = 1\ninterleave = bil\n");
    write("labels.png", stripes({4, 3}));
    ASSERT_EQ(runShell(folder, "npc init cube.hdr --labels labels.png -o a.npc").status, 0);
    EXPECT_THAT(OpenProject(path("a.npc")).warnings(), IsEmpty());
    std::string bytes = readText(path("a.npc"));
    constexpr std::size_t lastByteOfVersion = 63;
    bytes[lastByteOfVersion] = 1;
    const OpenProject old(writeText("old.npc", bytes));
    EXPECT_THAT(old.warnings(), ElementsAre(HasSubstr("its values have changed")));
    EXPECT_EQ(old.loaded.project.labelling.labels.labelledPixels(), 12);
}

TEST_F(Misreads, APngChunkThatClaimsGigabytesIsRefusedBeforeItIsDecoded) {
    std::string bytes = readText(write("a.png", stripes({9, 9})));
    constexpr std::size_t afterHeader = 33;
    const Path file = writeText("a.png", bytes.insert(afterHeader, "\x72\x64\x45\x1ctEXt"));
    EXPECT_THAT(errorOf([&] { describeImageFile(file); }), HasSubstr("part of the image is missing"));
}

} // namespace
} // namespace npc::test
