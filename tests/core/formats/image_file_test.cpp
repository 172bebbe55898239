#include "core/cache/band_loading.hpp"
#include "core/formats/image_file.hpp"
#include "core/formats/plane_reader.hpp"
#include "core/survey/survey.hpp"
#include "tests/core/formats/other_decoders.hpp"
#include "tests/core/formats/tiff_fixture.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/pages.hpp"

#include <fmt/core.h>

#include <thread>

namespace npc::test {
namespace {

class Images : public InFolder {
protected:
    static PageSource open(const Path& input) { return proposedPage(surveyInputs({input})); }
    static cv::Mat pixelsOf(const Path& input, int index = 0) {
        const BandPtr band = loadAllBands(open(input).bands).at(index);
        return band->region({{0, 0}, band->size()});
    }
    static std::string refusalOf(const Path& input) {
        return errorOf([&] { loadAllBands(open(input).bands); });
    }
    static std::vector<std::string> namesIn(const Path& input) { return bandNamesOf(open(input)); }
    Path writeCube(const std::string& fields, std::size_t bytes = 24) const {
        writeText("cube", std::string(bytes, '\1'));
        return writeText("cube.hdr",
                         "ENVI\nsamples = 4\nlines = 3\nbands = 2\ndata type = 1\ninterleave = bil\n" +
                             fields);
    }
};

TEST_F(Images, ComeOutUprightUnderEveryOrientation) {
    const cv::Mat stored = noise({530, 300}, CV_16U, 0, 65536);
    for (int tag = 1; tag <= 8; ++tag) {
        EXPECT_TRUE(
            samePixels(pixelsOf(writeTiff(path("a.tif"), {stored}, withTag(TIFFTAG_ORIENTATION, tag), "wb")),
                       turnedByTag(stored, tag)))
            << tag;
    }
}

TEST_F(Images, InColourGiveFourBandsAndInGreyOne) {
    cv::Mat rgba(300, 2, CV_8UC4, cv::Scalar(9, 9, 9, 100));
    EXPECT_THAT(namesIn(write("a.png", rgba)), ElementsAre("a"));
    rgba.at<cv::Vec4b>(299, 1) = {200, 100, 50, 255};
    EXPECT_THAT(namesIn(write("a.png", rgba)), ElementsAre("a:R", "a:G", "a:B", "a:L"));
    EXPECT_EQ(pixelsOf(path("a.png"), 3).at<std::uint8_t>(299, 1), 124);
    const cv::Mat colour = noise({31, 9}, CV_8UC3, 0, 256);
    cv::Mat red;
    cv::extractChannel(colour, red, 0);
    EXPECT_TRUE(samePixels(pixelsOf(write("b.bmp", colour)), red));
}

TEST_F(Images, KeepTheirDeclaredDepthSignAndNoData) {
    const cv::Mat values = (cv::Mat_<std::uint16_t>(1, 3) << 0, 7, 4095);
    EXPECT_EQ(open(write("a.tif", values, {"NBITS=12"})).bands[0].format().span({}), 4095);
    EXPECT_EQ(loadAllBands(open(write("b.tif", values, {}, {{"nodata", "0"}})).bands)[0]->summary().extremes,
              (ValueRange{7, 4095}));
    const cv::Mat bytes = (cv::Mat_<std::int8_t>(1, 3) << -128, -1, 127);
    EXPECT_TRUE(samePixels(
        pixelsOf(writeTiff(path("c.tif"), {bytes}, withTag(TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_INT))), bytes));
}

TEST_F(Images, OfOddWidthsKeepTheirSign) {
    // Each row holds -1 and then 5, packed.
    const std::map<int, std::vector<std::uint8_t>> rows{
        {6, {0xfc, 0x50}}, {12, {0xff, 0xf0, 0x05}}, {20, {0xff, 0xff, 0xf0, 0x00, 0x05}}};
    for (auto [bits, row] : rows) {
        TIFF* tiff = TIFFOpen(path("odd.tif").c_str(), "w");
        for (const auto& [tag, value] : {std::pair(TIFFTAG_IMAGEWIDTH, 2),
                                         {TIFFTAG_IMAGELENGTH, 1},
                                         {TIFFTAG_BITSPERSAMPLE, bits},
                                         {TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_INT},
                                         {TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK}}) {
            TIFFSetField(tiff, tag, value);
        }
        TIFFWriteScanline(tiff, row.data(), 0, 0);
        TIFFClose(tiff);
        EXPECT_TRUE(samePixels(pixelsOf(path("odd.tif")), (cv::Mat_<double>(1, 2) << -1, 5))) << bits;
    }
}

TEST_F(Images, InSixteenBitLabBecomeRgb) {
    // White, and sRGB's red: L* 53.2, a* 80.1, b* 67.2; then its blue, whose b* is negative.
    const std::vector<std::uint16_t> lab{
        65535, 0, 0, 34891, 20504, 17204, 21166, 20272, static_cast<std::uint16_t>(-27612)};
    TIFF* tiff = TIFFOpen(path("lab.tif").c_str(), "w");
    for (const auto& [tag, value] : {std::pair(TIFFTAG_IMAGEWIDTH, 3),
                                     {TIFFTAG_IMAGELENGTH, 1},
                                     {TIFFTAG_BITSPERSAMPLE, 16},
                                     {TIFFTAG_SAMPLESPERPIXEL, 3},
                                     {TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG},
                                     {TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_CIELAB}}) {
        TIFFSetField(tiff, tag, value);
    }
    TIFFWriteScanline(tiff, std::vector(lab).data(), 0, 0);
    TIFFClose(tiff);
    EXPECT_TRUE(samePixels(pixelsOf(path("lab.tif"), 0), (cv::Mat_<double>(1, 3) << 65535, 65535, 0), 700));
    EXPECT_TRUE(samePixels(pixelsOf(path("lab.tif"), 2), (cv::Mat_<double>(1, 3) << 65535, 0, 65535), 700));
}

TEST_F(Images, InAStackAreBandsButThumbnailsAreNot) {
    const cv::Mat page = noise({40, 30}, CV_8U, 0, 256);
    const auto thumbnailFirst = [](TIFF* tiff, int number) {
        TIFFSetField(tiff, TIFFTAG_SUBFILETYPE, number == 0 ? FILETYPE_REDUCEDIMAGE : 0);
    };
    EXPECT_THAT(namesIn(writeTiff(path("s.tif"), {page({0, 0, 4, 3}), page, 255 - page}, thumbnailFirst)),
                ElementsAre("s:1", "s:2"));
    EXPECT_TRUE(samePixels(pixelsOf(path("s.tif"), 1), 255 - page));
    EXPECT_THAT(open(writeTiff(path("t.tif"), {page, page({0, 0, 8, 6})})).skipped.at(0).reason,
                HasSubstr("another size"));

    const auto ome = [](TIFF* tiff, int) {
        TIFFSetField(tiff, TIFFTAG_IMAGEDESCRIPTION,
                     R"(<?xml version="1.0"?><OME xmlns="x"><Image><Pixels DimensionOrder="XYZCT" SizeZ="1">
            <Channel Name="IR" EmissionWavelength="940"/><Channel Name="UV 365nm"/></Pixels></Image></OME>)");
    };
    EXPECT_THAT(namesIn(writeTiff(path("o.tif"), {page, page}, ome)), ElementsAre("UV 365nm", "IR"));
}

TEST_F(Images, InAnImageJStackPastItsOneDirectoryAreAllRead) {
    const cv::Mat slices = noise({40, 96}, CV_16U, 0, 65536);
    const auto firstSliceOnly = [](TIFF* tiff, int) {
        TIFFSetField(tiff, TIFFTAG_IMAGEDESCRIPTION, "ImageJ=1.54\nimages=3\n");
    };
    // Written whole, then told that it is a third as high: the other slices follow without a directory.
    std::string bytes = readText(writeTiff(path("ij.tif"), {slices}, firstSliceOnly));
    bytes[bytes.rfind(std::string("\1\1\3\0\1\0\0\0\x60", 9)) + 8] = 32;
    EXPECT_TRUE(samePixels(pixelsOf(writeText("ij.tif", bytes), 2), slices.rowRange(64, 96)));
}

TEST_F(Images, InEnviHaveTheHeadersNamesAndWavelengths) {
    writeCube("band names = {deep red, blue}\nwavelength units = Micrometers\nwavelength = {0.7,\n 0.365}\n");
    for (const Path& input : {path("cube"), path("cube.hdr"), folder}) {
        EXPECT_THAT(namesIn(input), ElementsAre("blue", "deep red"));
        EXPECT_EQ(open(input).bands[0].wavelengthNm, 365);
    }
    EXPECT_THAT(open(writeCube("wavelength = {400,5, 500,5}\n")).warnings,
                ElementsAre(HasSubstr("not a comma")));
}

TEST_F(Images, AreVisitedInTurnByManyThreadsWhereThatIsAsked) {
    const cv::Mat pixels = noise({40, 5000}, CV_8U, 0, 256);
    cv::Mat visited;
    const auto append = [&](cv::Rect area, const std::vector<cv::Mat>& values) {
        // The first visit is slow, so that the next would overtake it if it could.
        std::this_thread::sleep_for(std::chrono::milliseconds(area.y == 0 ? 50 : 0));
        visited.push_back(values[0]);
        return true;
    };
    readPlane(*describeImageFile(write("a.png", pixels)).front(), {0}, append, {}, 4, Visits::InTurn);
    EXPECT_TRUE(samePixels(visited, pixels));
}

TEST_F(Images, InEnviMayHaveAnyLineEnds) {
    const std::vector lines = split(readText(writeCube("band names = {red,\nblue}\nbyte order = 0")), '\n');
    for (const char* end : {"\r", "\r\n"}) {
        std::string text = lines.front();
        std::for_each(lines.begin() + 1, lines.end(), [&](const std::string& line) { text += end + line; });
        EXPECT_THAT(namesIn(writeText("cube.hdr", text)), ElementsAre("red", "blue"));
        EXPECT_THAT(refusalOf(writeText("cube.hdr", text + "x")), HasSubstr("byte order"));
    }
}

TEST_F(Images, InEnviAreRefusedByCause) {
    EXPECT_THAT(refusalOf(writeCube("", 23)), AllOf(HasSubstr("cube"), HasSubstr("truncated")));
    EXPECT_THAT(refusalOf(writeCube("bands = 2049\n")), HasSubstr("2,048 bands"));
    EXPECT_THAT(refusalOf(writeCube("samples = 40000\nlines = 40000\n")), HasSubstr("one gigapixel"));
    EXPECT_THAT(refusalOf(writeCube("lines = 99999999999999999999\n")), HasSubstr("limit"));
    EXPECT_THAT(refusalOf(writeCube("samples = 4,0\n")), HasSubstr("whole number"));
    EXPECT_THAT(refusalOf(writeCube("interleave = bsl\n")), HasSubstr("interleave"));
    std::filesystem::remove(path("cube"));
    EXPECT_THAT(refusalOf(path("cube.hdr")), HasSubstr("no data file"));
}

TEST_F(Images, CutShortAnywhereAreRefused) {
    const cv::Mat pixels = noise({300, 400}, CV_8U, 0, 256);
    for (const Path& file :
         {write("a.tif", pixels), write("b.tif", pixels, {"COMPRESS=LZW", "TILED=YES"}),
          write("c.png", pixels), write("d.jpg", pixels), write("e.jpg", pixels, {"PROGRESSIVE=ON"}),
          write("f.jp2", pixels), write("g.bmp", pixels), writeTiff(path("h.tif"), {pixels, pixels})}) {
        const std::string bytes = readText(file);
        for (const double share : {0.0, 0.0001, 0.002, 0.3, 0.7, 0.98}) {
            const std::string name = "cut" + extensionOf(file);
            writeText(name,
                      bytes.substr(0, static_cast<std::size_t>(share * static_cast<double>(bytes.size()))));
            EXPECT_THAT(refusalOf(path(name)),
                        AllOf(HasSubstr(name), testing::ContainsRegex("truncated|empty|not an image")))
                << file << share;
        }
    }
}

TEST_F(Images, ThatADecoderWouldPadAreRefused) {
    const cv::Mat pixels = noise({300, 400}, CV_8U, 0, 256);
    const std::string jpeg = readText(write("a.jpg", pixels));
    EXPECT_THAT(refusalOf(writeText("ended.jpg", jpeg.substr(0, jpeg.size() / 2) + "\xff\xd9")),
                HasSubstr("corrupt"));
    EXPECT_THAT(refusalOf(write("holes.tif", cv::Mat::zeros(400, 300, CV_8U), {"SPARSE_OK=YES"})),
                HasSubstr("truncated"));
    for (const std::string codec : {"LZW", "DEFLATE", "JPEG"}) {
        std::string bytes = readText(write("b.tif", pixels, {"COMPRESS=" + codec}));
        EXPECT_THAT(refusalOf(writeText(
                        "b.tif", bytes.replace(bytes.size() / 2, bytes.size() / 4, bytes.size() / 4, '\0'))),
                    HasSubstr("corrupt"))
            << codec;
    }
}

TEST_F(Images, ThatClaimTooMuchAreRefusedByTheLimit) {
    std::string bytes = readText(write("a.bmp", cv::Mat::ones(4, 4, CV_8U)));
    EXPECT_THAT(refusalOf(writeText("a.bmp", bytes.replace(18, 8, std::string("\0\0\1\0\0\0\1\0", 8)))),
                HasSubstr("one gigapixel"));
    const auto huge = [](TIFF* tiff, int) {
        TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, 50000000);
        TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, 5000000);
    };
    EXPECT_THAT(refusalOf(writeTiff(path("b.tif"), {cv::Mat::ones(1, 4000, CV_8U)}, huge)),
                HasSubstr("one gigapixel"));
}

TEST_F(Images, FromACameraSensorAreSentToBeDeveloped) {
    const cv::Mat preview = noise({40, 30}, CV_8U, 0, 256);
    EXPECT_THAT(refusalOf(writeTiff(path("a.NEF"), {preview})), HasSubstr("develop it to TIFF"));
    EXPECT_THAT(refusalOf(writeTiff(path("b.tif"), {preview}, withTag(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_CFA))),
                HasSubstr("develop it to TIFF"));
    const auto dng = [](TIFF* tiff, int) { TIFFSetField(tiff, TIFFTAG_DNGVERSION, "\1\4\0\0"); };
    EXPECT_THAT(refusalOf(writeTiff(path("c.tif"), {preview}, dng)), HasSubstr("develop it to TIFF"));
}

TEST_F(Images, ReachNoOtherFileAndNoOtherDriver) {
    const Path real = write("real.tif", noise({4, 4}, CV_8U, 0, 256));
    const std::string vrt =
        fmt::format(R"(<VRTDataset rasterXSize="4" rasterYSize="4"><VRTRasterBand band="1"><SimpleSource>
        <SourceFilename>{}</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>)",
                    toUtf8(real));
    EXPECT_THAT(refusalOf(writeText("virtual.tif", vrt)), HasSubstr("not an image"));
    EXPECT_THAT(refusalOf("/vsisubfile/0," + toUtf8(real)), HasSubstr("virtual and network paths"));
    EXPECT_THAT(refusalOf("GTIFF_DIR:1:" + toUtf8(real)), HasSubstr("no such file"));
    writeText(
        "real.tif.aux.xml",
        R"(<PAMDataset><PAMRasterBand band="1"><NoDataValue>7</NoDataValue></PAMRasterBand></PAMDataset>)");
    EXPECT_FALSE(open(real).bands[0].format().noData);
}

} // namespace
} // namespace npc::test
