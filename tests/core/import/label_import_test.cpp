#include "core/import/label_import.hpp"
#include "tests/core/formats/other_decoders.hpp"
#include "tests/support/fixtures.hpp"

#include <opencv2/imgproc.hpp>

namespace npc::test {
namespace {

class LabelFiles : public InFolder {
protected:
    LabelFiles() {
        cv::line(ids, {20, 20}, {280, 90}, 1, 15);
        cv::circle(ids, {100, 200}, 40, 2, cv::FILLED);
        cv::line(ids, {200, 150}, {260, 270}, 3, 21);
    }

    ImportedLabels asLabels(const Path& file) const {
        LabelRequest request;
        request.indexImage = file;
        return importLabels(request, {ids.size(), {}});
    }

    ImportedLabels asMask(const Path& file, bool inverted = false) const {
        LabelRequest request;
        request.masks = {{"", file}};
        request.invertMasks = inverted;
        return importLabels(request, {ids.size(), {}});
    }

    cv::Mat coloured(int type) const {
        cv::Mat colours(ids.size(), type, cv::Scalar::all(0));
        colours.setTo(cv::Scalar(255, 0, 0, 255), ids == 1)
            .setTo(cv::Scalar(0, 255, 0, 255), ids == 2)
            .setTo(cv::Scalar(0, 0, 255, 255), ids == 3);
        return colours;
    }

    static cv::Mat blurred(const cv::Mat& image) {
        cv::Mat soft;
        cv::GaussianBlur(image, soft, {}, 1.2);
        return soft;
    }

    static int wrongPixels(const ImportedLabels& imported, const cv::Mat& expected) {
        return cv::countNonZero(imported.labelling.labels.region({{0, 0}, expected.size()}) != expected);
    }

    cv::Mat ids = cv::Mat::zeros(290, 300, CV_8U);
};

TEST_F(LabelFiles, OfEveryKindGiveTheSameClasses) {
    cv::Mat real = cv::Mat_<float>(ids);
    real.setTo(NAN, ids == 0);
    cv::Mat seeThrough = coloured(CV_8UC4);
    seeThrough.setTo(cv::Scalar(255, 255, 255, 0), ids == 0);
    for (const Path& file : {write("grey.png", ids), write("wide.png", cv::Mat_<std::uint16_t>(ids)),
                             write("whole.tif", cv::Mat_<int>(ids)), write("real.tif", real),
                             write("rgb.bmp", coloured(CV_8UC3)), write("rgba.png", seeThrough),
                             write("few.png", ids, {"NBITS=2"})}) {
        const ImportedLabels imported = asLabels(file);
        EXPECT_EQ(wrongPixels(imported, ids), 0) << file;
        EXPECT_THAT(imported.warnings, IsEmpty()) << file;
    }
    EXPECT_EQ(asLabels(path("rgba.png")).labelling.classes.get(3).colour, 0x0000ffU);
}

TEST_F(LabelFiles, KeepTheirIdsWhereAPaletteCanHoldThem) {
    EXPECT_THAT(asLabels(write("a.png", ids * 85)).labelling.labels.classes(), ElementsAre(85, 170, 255));
    const ImportedLabels large = asLabels(write("b.png", cv::Mat_<std::uint16_t>(ids) * 1000));
    EXPECT_EQ(wrongPixels(large, ids), 0);
    EXPECT_THAT(large.warnings, ElementsAre(HasSubstr("numbered from 1")));
    EXPECT_THAT(errorOf([&] { asLabels(write("c.tif", cv::Mat_<float>(ids) / 2)); }),
                HasSubstr("whole numbers"));
    EXPECT_EQ(asLabels(write("d.png", noise(ids.size(), CV_8U, 0, 65))).labelling.classes.size(), 64);
    EXPECT_THAT(errorOf([&] { asLabels(write("e.png", noise(ids.size(), CV_8U, 0, 66))); }),
                HasSubstr("limit is 64 classes"));
}

TEST_F(LabelFiles, WithSoftEdgesAreThresholdedWithAWarning) {
    const cv::Mat mask = ids > 0;
    for (const Path& file : {write("soft.png", blurred(mask)), write("lossy.jpg", mask),
                             write("real.tif", blurred(cv::Mat_<float>(mask) / 255))}) {
        const ImportedLabels one = asMask(file);
        EXPECT_LT(wrongPixels(one, mask / 255), 60) << file;
        EXPECT_THAT(one.warnings, ElementsAre(HasSubstr("thresholded")));
        const ImportedLabels asIndex = asLabels(file);
        EXPECT_EQ(asIndex.labelling.classes.size(), 1) << file;
        EXPECT_THAT(asIndex.warnings, ElementsAre(HasSubstr("thresholded")));
    }
    for (const Path& file : {write("soft-rgb.png", blurred(coloured(CV_8UC3))),
                             write("lossy-rgb.jpg", coloured(CV_8UC3), {"QUALITY=85"})}) {
        const ImportedLabels imported = asLabels(file);
        EXPECT_EQ(imported.labelling.classes.size(), 3) << file;
        EXPECT_LT(wrongPixels(imported, ids), 400) << file;
    }
}

TEST_F(LabelFiles, AsMasksWorkInEitherPolarity) {
    const cv::Mat expected = (ids > 0) / 255;
    EXPECT_EQ(wrongPixels(asMask(write("bit.tif", expected, {"NBITS=1"})), expected), 0);
    EXPECT_EQ(wrongPixels(asMask(write("rgba.png", coloured(CV_8UC4))), expected), 0);
    const Path onWhite = write("on-white.png", ids == 0);
    EXPECT_EQ(wrongPixels(asMask(onWhite, true), expected), 0);
    EXPECT_THAT(asMask(onWhite, true).warnings, IsEmpty());
    EXPECT_THAT(asMask(onWhite).warnings, ElementsAre(HasSubstr("use --invert-masks")));

    cv::Mat blackOnNothing(ids.size(), CV_8UC4, cv::Scalar::all(0));
    const Path clear = write("clear.png", blackOnNothing.setTo(cv::Scalar(0, 0, 0, 255), ids > 0));
    EXPECT_EQ(wrongPixels(asMask(clear, true), expected), 0);
    EXPECT_THAT(asMask(clear).warnings, ElementsAre(HasSubstr("use --invert-masks")));
}

TEST_F(LabelFiles, ThatFitOnlyTheUnrotatedImageCanBeTurned) {
    LabelRequest request;
    request.indexImage = write("a.png", ids);
    const LabelTarget rotated{{290, 300}, Orientation::fromTag(6)};
    EXPECT_THAT(errorOf([&] { importLabels(request, rotated); }),
                AllOf(HasSubstr("unrotated image"), HasSubstr("--labels-unrotated")));
    request.unrotated = true;
    EXPECT_EQ(wrongPixels(importLabels(request, rotated), turnedByTag(ids, 6)), 0);
}

} // namespace
} // namespace npc::test
