#include "core/export/page_cleaner.hpp"
#include "tests/support/fixtures.hpp"

#include <opencv2/imgproc.hpp>

namespace npc::test {
namespace {

/// Grainy parchment (3) with an upright line of ink (1), crossed by a blurred level line (2) that is classed
/// only down to half its height, as the forest does.
class Cleaned : public testing::Test {
protected:
    Cleaned() {
        cv::RNG(3).fill(clean, cv::RNG::NORMAL, 200, 2);
        clean(ink) = 30;
        cv::Mat1f loss = cv::Mat1f::zeros(clean.size());
        loss(cv::Rect(40, 146, 420, 8)) = 0.4F;
        cv::GaussianBlur(loss, loss, {}, 4);
        page.pixels = cv::Mat1b(cv::Mat(clean.mul(1 - loss)));
        page.ids.setTo(2, loss > 0.14);
        page.ids(ink) = 1;
        page.pixels(ink) = 30;
    }

    static cv::Mat1b resultOf(const SegmentedPicture& picture) {
        return PageCleaner({&picture, 1}, {2, 3}, 2).cleaned(picture);
    }

    cv::Rect ink{247, 20, 6, 260};
    cv::Mat1f clean = cv::Mat1f(300, 500);
    SegmentedPicture page{{}, cv::Mat1b(300, 500, 3)};
};

TEST_F(Cleaned, HasNoGhostBesideTheRemovedLineAndKeepsAGrain) {
    const cv::Mat1b result = resultOf(page);
    for (int y = 130; y < 170; ++y) {
        EXPECT_NEAR(cv::mean(result(cv::Rect(60, y, 170, 1)))[0], 200, 1.5) << y;
    }
    cv::Scalar mean;
    cv::Scalar deviation;
    cv::meanStdDev(result(cv::Rect(60, 146, 170, 8)), mean, deviation);
    EXPECT_GT(deviation[0], 0.8);
}

TEST_F(Cleaned, LeavesOpaqueWritingAndDistantParchmentAsTheyAre) {
    const cv::Mat1b result = resultOf(page);
    for (const cv::Rect area : {ink, cv::Rect(0, 0, 500, 115), cv::Rect(0, 185, 500, 115)}) {
        EXPECT_TRUE(samePixels(result(area), page.pixels(area))) << area;
    }
}

TEST_F(Cleaned, LosesAPaleCrumbButKeepsADotOfInkAndANickedLine) {
    const cv::Rect crumb(100, 148, 4, 4);
    const cv::Rect dot(160, 148, 4, 4);
    const cv::Rect nick(247, 149, 6, 3);
    page.ids(crumb) = 1;
    page.ids(dot) = 1;
    page.pixels(dot) = 30;
    page.ids(nick) = 2;
    const cv::Mat1b result = resultOf(page);
    EXPECT_NEAR(cv::mean(result(crumb))[0], 200, 3);
    EXPECT_TRUE(samePixels(result(dot), page.pixels(dot)));
    EXPECT_TRUE(samePixels(result(nick), page.pixels(nick)));
}

TEST_F(Cleaned, LosesLightMarksOnADarkGroundToo) {
    page.pixels = 255 - page.pixels;
    EXPECT_NEAR(cv::mean(resultOf(page)(cv::Rect(60, 156, 170, 4)))[0], 55, 1.5);
}

TEST_F(Cleaned, IsTheSameWhereverThePageIsCut) {
    const PageCleaner cleaner({&page, 1}, {2, 3}, 2);
    const cv::Rect inner(230, 130, 60, 40);
    const cv::Rect wider = withMargin(inner, PageCleaner::margin);
    const cv::Mat part = cleaner.cleaned({page.pixels(wider).clone(), page.ids(wider).clone()});
    EXPECT_TRUE(samePixels(part(inner - wider.tl()), cleaner.cleaned(page)(inner)));
}

TEST_F(Cleaned, HasEvenInkWhereTheRemovedLineShowedThroughIt) {
    // As thin as it is, this ink only dims what lies under it.
    cv::Mat1f(page.pixels(ink - cv::Point(60, 0))).convertTo(page.pixels(ink), CV_8U, 0.4);
    ASSERT_LT(cv::mean(page.pixels(cv::Rect(248, 148, 4, 4)))[0], 62);
    EXPECT_NEAR(cv::mean(resultOf(page)(cv::Rect(248, 148, 4, 4)))[0], 80, 6);
}

TEST_F(Cleaned, NeverDoubtsARetouch) {
    const cv::Rect hairline(100, 148, 4, 4);
    const cv::Rect gap(247, 60, 6, 3);
    page.retouched = cv::Mat1b::zeros(page.ids.size());
    page.retouched(hairline) = 1;
    page.retouched(gap) = 2;
    const cv::Mat1b result = resultOf(page);
    EXPECT_TRUE(samePixels(result(hairline), page.pixels(hairline)));
    EXPECT_GT(result(61, 250), 190);
}

TEST_F(Cleaned, KeepsAPaleHairlineThatLeavesALetter) {
    const cv::Rect hairline(253, 60, 30, 2);
    page.pixels(hairline) = 140;
    page.ids(hairline) = 2;
    EXPECT_TRUE(samePixels(resultOf(page)(hairline), page.pixels(hairline)));
}

TEST_F(Cleaned, LosesASmudgeBetweenTwoLinesThatWasClassedAsParchment) {
    const cv::Rect second = ink + cv::Point(14, 0);
    const cv::Rect smudge(255, 126, 4, 6);
    cv::Mat1f loss = cv::Mat1f::zeros(clean.size());
    loss(withMargin(smudge, 3)) = 0.2F;
    cv::GaussianBlur(loss, loss, {}, 3);
    page.pixels = cv::Mat1b(cv::Mat(cv::Mat1f(page.pixels).mul(1 - loss)));
    page.pixels(second) = 30;
    page.ids(second) = 1;
    ASSERT_LT(cv::mean(page.pixels(smudge))[0], 175);
    EXPECT_NEAR(cv::mean(resultOf(page)(smudge))[0], 200, 3);
}

TEST_F(Cleaned, KeepsTheTextureOfCleanParchmentInsideALasso) {
    const cv::Rect blank(300, 30, 120, 80);
    page.retouched = cv::Mat1b::zeros(page.ids.size());
    page.retouched(withMargin(blank, 10)) = 2;
    page.ids.setTo(2, page.retouched);
    EXPECT_TRUE(samePixels(resultOf(page)(blank), page.pixels(blank)));
}

} // namespace
} // namespace npc::test
