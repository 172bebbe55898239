#include "core/clean/cleaned_page.hpp"
#include "tests/support/fixtures.hpp"

#include <opencv2/imgproc.hpp>

#include <set>

namespace npc::test {
namespace {

struct SegmentedPicture {
    cv::Mat pixels;
    cv::Mat1b ids;
    cv::Mat1b retouched{};
};

CleanedPage cleanedOf(const SegmentedPicture& picture, CleaningStrength strength = CleaningStrength::Normal) {
    std::vector<cv::Mat> planes;
    cv::split(picture.pixels, planes);
    Layers source;
    for (const cv::Mat& plane : planes) {
        source.emplace_back(Band::fromImage(plane), DisplayLevels{ValueRange{0, 255}});
    }
    const cv::Size size = picture.ids.size();
    const CleanedPage page({source,
                            [ids = picture.ids.clone()](cv::Rect area) { return ids(area).clone(); },
                            LabelMap(size),
                            {{}, size},
                            6,
                            {2, 3, strength}});
    return picture.retouched.empty() ? page : page.withRetouches(LabelMap::fromImage(picture.retouched));
}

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
        return cleanedOf(picture).bytes({{}, picture.ids.size()});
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
    cv::repeat(page.pixels.clone(), 2, 2, page.pixels);
    cv::repeat(page.ids.clone(), 2, 2, page.ids);
    const cv::Rect inner(430, 430, 160, 140);
    EXPECT_TRUE(samePixels(cleanedOf(page).bytes(inner), resultOf(page)(inner)));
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

TEST_F(Cleaned, KeepsAPaleBarBetweenTwoStemsThatWasClassedAsParchment) {
    // It may be what tells an n from a u.
    const cv::Rect second = ink + cv::Point(14, 0);
    const cv::Rect smudge(255, 126, 4, 6);
    cv::Mat1f loss = cv::Mat1f::zeros(clean.size());
    loss(withMargin(smudge, 3)) = 0.2F;
    cv::GaussianBlur(loss, loss, {}, 3);
    page.pixels = cv::Mat1b(cv::Mat(cv::Mat1f(page.pixels).mul(1 - loss)));
    page.pixels(second) = 30;
    page.ids(second) = 1;
    ASSERT_LT(cv::mean(page.pixels(smudge))[0], 175);
    EXPECT_LT(cv::mean(resultOf(page)(smudge))[0], 178);
}

TEST_F(Cleaned, KeepsTheTextureOfCleanParchmentInsideALasso) {
    const cv::Rect blank(300, 30, 120, 80);
    page.retouched = cv::Mat1b::zeros(page.ids.size());
    page.retouched(withMargin(blank, 10)) = 2;
    page.ids.setTo(2, page.retouched);
    EXPECT_TRUE(samePixels(resultOf(page)(blank), page.pixels(blank)));
}

TEST_F(Cleaned, FillsCoarsePaperWithItsOwnGrain) {
    cv::Mat1f coarse(clean.size());
    cv::RNG(4).fill(coarse, cv::RNG::NORMAL, 0, 0.12);
    cv::GaussianBlur(coarse, coarse, {}, 1.2);
    page.pixels = cv::Mat1b(cv::Mat(cv::Mat1f(page.pixels).mul(1 + coarse)));
    const cv::Mat1b result = resultOf(page);
    const auto roughnessOf = [&](int top) {
        cv::Scalar mean;
        cv::Scalar deviation;
        cv::meanStdDev(result(cv::Rect(60, top, 170, 10)), mean, deviation);
        return deviation[0];
    };
    EXPECT_NEAR(roughnessOf(145) / roughnessOf(40), 1, 0.2);
}

TEST_F(Cleaned, KeepsMarksOfAnotherColourThatAreClassedAsRemoved) {
    cv::Mat3b colours;
    cv::cvtColor(page.pixels, colours, cv::COLOR_GRAY2RGB);
    cv::Mat1f rust = cv::Mat1f::zeros(clean.size());
    cv::circle(rust, {120, 175}, 7, 1, cv::FILLED);
    cv::GaussianBlur(rust, rust, {}, 4);
    colours.forEach([&](cv::Vec3b& pixel, const int* at) {
        pixel = cv::Vec3f(pixel).mul(cv::Vec3f::all(1) - rust(at[0], at[1]) * cv::Vec3f(0.1F, 0.35F, 0.6F));
    });
    page.pixels = colours;
    page.ids.setTo(2, rust > 0.3);
    const cv::Mat result = cleanedOf(page).bytes({{}, clean.size()});
    const cv::Rect spot(116, 171, 9, 9);
    EXPECT_LE(cv::norm(result(spot), colours(spot), cv::NORM_INF), 3);
    EXPECT_NEAR(cv::mean(result(cv::Rect(300, 147, 100, 6)))[2], 200, 2);
}

TEST_F(Cleaned, KeepsInkThatCrossesARemovedStampAndIsClassedWithIt) {
    const cv::Rect stamp(170, 40, 160, 70);
    cv::Mat(page.pixels(stamp) * 0.6).copyTo(page.pixels(stamp));
    page.ids(stamp) = 2;
    const cv::Mat1b result = resultOf(page);
    EXPECT_LT(cv::norm(result(ink & stamp), cv::NORM_INF), 80);
    EXPECT_NEAR(cv::mean(result(cv::Rect(180, 50, 50, 50)))[0], 200, 3);
}

TEST_F(Cleaned, ARetouchChangesOnlyItsSurroundingsAndTheSameAsFromScratch) {
    const cv::Rect whole({}, clean.size());
    const CleanedPage before = cleanedOf(page);
    const cv::Mat untouched = before.bytes(whole);
    page.retouched = cv::Mat1b::zeros(clean.size());
    page.retouched(cv::Rect(100, 140, 20, 20)) = 3;
    const cv::Mat after = before.withRetouches(LabelMap::fromImage(page.retouched)).bytes(whole);
    EXPECT_TRUE(samePixels(after, resultOf(page)));
    EXPECT_LT(cv::mean(after(cv::Rect(104, 147, 12, 6)))[0], 160);
    EXPECT_TRUE(samePixels(after.colRange(220, 500), untouched.colRange(220, 500)));
    EXPECT_TRUE(samePixels(before.bytes(whole), untouched));
}

TEST_F(Cleaned, PointsToAScrapUntilItIsDecided) {
    const cv::Rect dot(160, 147, 5, 5);
    page.ids(dot) = 1;
    page.pixels(dot) = 30;
    const CleanedPage cleaned = cleanedOf(page);
    const Inspection inspection = cleaned.inspect({}, {});
    ASSERT_EQ(inspection.openMarks(), 1);
    const Finding& finding = inspection.findings.front();
    EXPECT_EQ(finding.kind, FindingKind::Scrap);
    EXPECT_EQ(finding.box.value() & dot, dot);
    for (const bool keep : {true, false}) {
        LabelMap retouches(clean.size());
        finding.mark->decide(retouches, keep);
        EXPECT_TRUE(finding.mark->isDecidedIn(retouches));
        const CleanedPage decided = cleaned.withRetouches(retouches);
        EXPECT_EQ(decided.inspect({}, {}).openMarks(), 0) << keep;
        EXPECT_NEAR(cv::mean(decided.bytes(dot))[0], keep ? 30 : 200, 5);
    }
}

TEST_F(Cleaned, PointsToASoftStrokeThatWentFromBesideALetterAndCanBringItBack) {
    const cv::Rect stroke(256, 50, 7, 30);
    cv::Mat1f loss = cv::Mat1f::zeros(clean.size());
    loss(stroke) = 0.55F;
    cv::GaussianBlur(loss, loss, {}, 3);
    page.pixels = cv::Mat1b(cv::Mat(cv::Mat1f(page.pixels).mul(1 - loss)));
    page.ids.setTo(2, (loss > 0.14) & (page.ids == 3));
    const cv::Rect middle(259, 58, 2, 14);
    EXPECT_LT(cv::mean(cleanedOf(page, CleaningStrength::Careful).bytes(middle))[0], 140);
    const CleanedPage cleaned = cleanedOf(page, CleaningStrength::Thorough);
    ASSERT_GT(cv::mean(cleaned.bytes(middle))[0], 170);
    const Inspection inspection = cleaned.inspect({}, {});
    ASSERT_FALSE(inspection.findings.empty());
    EXPECT_EQ(inspection.findings.front().kind, FindingKind::LostWriting);
    LabelMap retouches(clean.size());
    inspection.findings.front().mark->decide(retouches, true);
    EXPECT_TRUE(samePixels(cleaned.withRetouches(retouches).bytes(middle), page.pixels(middle)));
}

TEST(Probes, CoverEveryQuarterOfAPageWhateverItsShape) {
    for (int width = 1500; width < 9000; width += 250) {
        const cv::Size size(width, 3700);
        std::set<int> quarters;
        for (const cv::Rect probe : probesOf({{}, size})) {
            quarters.insert(2 * probe.x / size.width + 2 * (2 * probe.y / size.height));
        }
        EXPECT_EQ(quarters.size(), 4U) << width;
    }
}

} // namespace
} // namespace npc::test
