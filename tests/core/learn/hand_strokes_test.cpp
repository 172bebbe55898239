#include "core/cache/band_loading.hpp"
#include "core/learn/like_pixels.hpp"
#include "core/learn/line_width.hpp"
#include "core/learn/morphology.hpp"
#include "core/learn/stroke_fit.hpp"
#include "core/survey/survey.hpp"
#include "tests/core/learn/classifier.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/hand.hpp"
#include "tests/support/pages.hpp"

#include <fmt/core.h>
#include <opencv2/imgproc.hpp>

namespace npc::test {
namespace {

cv::Mat segmented(const std::vector<BandPtr>& bands, const cv::Mat& strokes, const Method& method = {}) {
    return Classifier(bands, LabelMap::fromImage(strokes), method).classify({{}, strokes.size()});
}

double pixelsIn(const cv::Mat& mask) {
    return cv::countNonZero(mask);
}

TEST(HandStrokes, GiveLettersOfTheirTrueWidthWithOpenLoops) {
    const WrittenPage page = writtenPage();
    for (const Hand hand : {carefulHand, ordinaryHand, hastyHand}) {
        const cv::Mat strokes = strokesByHand(page.truth, hand);
        EXPECT_GT(pixelsIn((strokes == 1) & (page.truth != 1)),
                  hand.brush > 0.7 ? 0.1 * pixelsIn(strokes == 1) : 0);
        const cv::Mat ids = segmented({Band::fromImage(page.values)}, strokes);
        EXPECT_GT(fOf(ids, page.truth), 92) << hand.brush;
        EXPECT_NEAR(pixelsIn(ids == 1) / pixelsIn(page.truth == 1), 1, 0.15) << hand.brush;
        // No loop or gap that is three pixels wide is filled, and no line is broken.
        EXPECT_EQ(pixelsIn(erode(page.truth != 1, 1) & (ids == 1)), 0) << hand.brush;
        EXPECT_EQ(pixelsIn(erode(page.truth == 1, 1) & (ids != 1)), 0) << hand.brush;
    }
}

TEST(HandStrokes, WritingIsKnownByItsLookNotByItsIdOrItsDarkness) {
    const WrittenPage page = writtenPage();
    const cv::Mat strokes = strokesByHand(page.truth);
    cv::Mat swapped = 3 - strokes;
    swapped.setTo(0, strokes == 0);
    EXPECT_GT(fOf(3 - segmented({Band::fromImage(255 - page.values)}, swapped), page.truth), 92);
}

TEST(HandStrokes, BleedThroughIsFittedTooAndFormsNoRim) {
    const WrittenPage page = writtenPage({.bleedThrough = true});
    const cv::Mat ids =
        segmented({Band::fromImage(page.values)}, strokesByHand(page.truth, ordinaryHand, 1, {3, 1}));
    EXPECT_GT(fOf(ids, page.truth, 1), 92);
    EXPECT_GT(fOf(ids, page.truth, 3), 80);
    const cv::Mat rim = dilate(page.truth == 1, 2) & (page.truth == 2) & ~dilate(page.truth == 3, 5);
    EXPECT_LT(pixelsIn(rim & (ids == 3)), 0.01 * pixelsIn(rim));
}

TEST(HandStrokes, AStainIsAnAreaAndKeepsItsSize) {
    const WrittenPage page = writtenPage({.stain = true});
    const LabelMap labels = LabelMap::fromImage(strokesByHand(page.truth));
    const Classifier classifier({Band::fromImage(page.values)}, labels);
    ASSERT_EQ(classifier.rule().writing.size(), 1U);
    const cv::Mat ids = classifier.classify(labels.grid().bounds());
    EXPECT_GT(fOf(ids, page.truth, 1), 92);
    EXPECT_GT(pixelsIn((ids == 4) & (page.truth == 4)), 0.9 * pixelsIn(page.truth == 4));
}

TEST(HandStrokes, WritingIsFoundThoughItsGroundIsPaintedOnADarkBindingToo) {
    WrittenPage page = writtenPage();
    cv::Mat1b strokes = strokesByHand(page.truth, hastyHand);
    cv::copyMakeBorder(page.values, page.values, 0, 0, 0, 200, cv::BORDER_CONSTANT, 20);
    cv::copyMakeBorder(page.truth, page.truth, 0, 0, 0, 200, cv::BORDER_CONSTANT, 2);
    cv::copyMakeBorder(strokes, strokes, 0, 0, 0, 200, cv::BORDER_CONSTANT, 0);
    // As much again as on the parchment, which makes the two classes alike on average.
    strokes(cv::Rect(760, 40, cv::countNonZero(strokes == 2) / 300, 300)) = 2;
    const cv::Rect leaf(0, 0, 620, 400);
    EXPECT_GT(fOf(segmented({Band::fromImage(page.values)}, strokes)(leaf), page.truth(leaf)), 90);
}

TEST(HandStrokes, TheEdgeOfAFragmentIsNotInk) {
    WrittenPage page = writtenPage();
    const cv::Rect backdrop(0, 345, 640, 55);
    page.values(backdrop) = 8;
    page.truth(backdrop) = 3;
    cv::Mat seam = page.values.rowRange(335, 355);
    cv::GaussianBlur(seam, seam, {}, 2);
    const cv::Mat ids = segmented({Band::fromImage(page.values)}, strokesByHand(page.truth));
    EXPECT_LT(pixelsIn(((ids == 1) & (page.truth != 1))(cv::Rect(0, 342, 640, 58))), 320);
}

TEST(HandStrokes, ThePenIsFoundAtAnyScaleAndCanBeSet) {
    for (const int scale : {1, 4}) {
        const WrittenPage page = writtenPage({.scale = scale});
        const std::vector bands{Band::fromImage(page.values)};
        EXPECT_NEAR(penWidthOnPage(BandStack(bands)).value(), 5 * scale, 1.5 * scale);
        const LabelMap labels = LabelMap::fromImage(strokesByHand(page.truth, hastyHand));
        const Classifier found(bands, labels);
        EXPECT_NEAR(found.rule().penWidth.value(), 5 * scale, 1.5 * scale);
        EXPECT_EQ(found.rule().level > 0, scale > 1);
        const cv::Mat whole = found.classify(labels.grid().bounds());
        EXPECT_GT(fOf(whole, page.truth), 92);
        EXPECT_TRUE(samePixels(found.classify({131, 77, 97, 83}), whole({131, 77, 97, 83})));
        Method method;
        method.penWidth = 15;
        EXPECT_EQ(Classifier(bands, labels, method).rule().level, 1);
    }
    EXPECT_FALSE(penWidthOnPage(BandStack({Band::fromImage(noise({500, 400}, CV_8U, 0, 256))})));
}

TEST(HandStrokes, SpecksFollowThePen) {
    WrittenPage page = writtenPage({.scale = 3});
    const cv::Mat strokes = strokesByHand(page.truth);
    const cv::Point speck(1850, 40);
    const cv::Point dot(1850, 120);
    cv::circle(page.values, speck, 4, 42, cv::FILLED);
    cv::circle(page.values, dot, 9, 42, cv::FILLED);
    Method method;
    EXPECT_EQ(segmented({Band::fromImage(page.values)}, strokes, method).at<ClassId>(speck), 1);
    method.specksByPen = true;
    const cv::Mat1b ids = segmented({Band::fromImage(page.values)}, strokes, method);
    EXPECT_EQ(ids(speck), 2);
    EXPECT_EQ(ids(dot), 1);
}

TEST(HandStrokes, ACorrectionMendsItsPlaceAndSparesTheRest) {
    WrittenPage page = writtenPage();
    const cv::Mat strokes = strokesByHand(page.truth);
    cv::Mat1b crack = cv::Mat1b::zeros(page.truth.size());
    cv::line(crack, {615, 10}, {625, 390}, 255, 2);
    page.values.setTo(95, crack);
    cv::Mat corrected = strokes.clone();
    corrected.setTo(0, dilate(crack, 5));
    const cv::Mat before = segmented({Band::fromImage(page.values)}, corrected);
    ASSERT_GT(pixelsIn(crack & (before == 1)), 0.5 * pixelsIn(crack));
    cv::line(corrected, {618, 120}, {620, 200}, 2, 5);
    const cv::Mat after = segmented({Band::fromImage(page.values)}, corrected);
    EXPECT_LT(pixelsIn((crack & (after == 1))(cv::Range(120, 200), cv::Range::all())), 12);
    EXPECT_GT(fOf(after.colRange(0, 600), page.truth.colRange(0, 600)),
              fOf(before.colRange(0, 600), page.truth.colRange(0, 600)) - 1);
}

TEST(HandStrokes, FittingTakesOffTheSpillAndNothingElse) {
    const WrittenPage page = writtenPage({.stain = true});
    const cv::Mat strokes = strokesByHand(page.truth, hastyHand);
    const cv::Rect region(0, 0, 560, 400);
    const cv::Mat fitted =
        withoutSpill(BandStack({Band::fromImage(page.values)}, region), LabelMap::fromImage(strokes))
            .region({{}, strokes.size()});
    EXPECT_EQ(pixelsIn((fitted != strokes) & ((strokes != 1) | (fitted != 0))), 0);
    EXPECT_TRUE(samePixels(fitted.colRange(560, 640), strokes.colRange(560, 640)));
    const auto spillOf = [&](const cv::Mat& ids) {
        return pixelsIn(((ids == 1) & (page.truth != 1))(region));
    };
    EXPECT_LT(spillOf(fitted), 0.25 * spillOf(strokes));
    EXPECT_GT(pixelsIn((fitted == 1) & (page.truth == 1)),
              0.98 * pixelsIn((strokes == 1) & (page.truth == 1)));
}

TEST(SmartBrush, ForgivesAStartBesideTheLineAndJudgesByAllBands) {
    // The line shows in the second band alone.
    cv::Mat1b blank = noise({200, 200}, CV_8U, 195, 205);
    blank.rowRange(0, 4) = 0;
    cv::Mat1b written = blank.clone();
    written.colRange(100, 104) = 30;
    const BandStack stack({Band::fromImage(blank), Band::fromImage(written)});
    const auto painted = [&](LabelMap labels, ClassId id, int startX) {
        paint(labels,
              LikePixels(stack, labels, id, {startX, 100}, 6, 0.12).within(rectangleShape({90, 90, 24, 20})),
              id);
        return labels;
    };
    const LabelMap none({200, 200});
    for (const int startX : {101, 97}) {
        EXPECT_EQ(painted(none, 1, startX).within({100, 90, 4, 20}).pixels(1), 80);
        EXPECT_EQ(painted(none, 1, startX).pixels(1), 80);
    }
    // With the line taken by one class, the same start means the ground for another.
    const LabelMap both = painted(painted(none, 1, 101), 2, 97);
    EXPECT_EQ(both.pixels(1), 80);
    EXPECT_EQ(both.pixels(2), 400);
}

TEST(HandStrokes, FindTheInkOfRealPages) {
    SKIP_WITHOUT_TEST_DATA();
    const std::vector<std::string> names = listing(*testData() / "pages");
    const std::array hands{carefulHand, ordinaryHand, hastyHand};
    std::array<double, hands.size()> means{};
    for (const std::string& name : names) {
        const Path folder = *testData() / "pages" / name;
        const PageSource page = proposedPage(surveyInputs({folder / "bands"}));
        const std::vector<BandPtr> bands = loadAllBands(page.bands);
        const cv::Mat truth = labelsFor(page, folder / "truth.png").region({{}, page.size()});
        fmt::print("{:<16}", name);
        for (std::size_t hand = 0; hand < hands.size(); ++hand) {
            const double ink = fOf(segmented(bands, strokesByHand(truth, hands[hand])), truth);
            fmt::print(" {:.1f}", ink);
            means[hand] += ink / static_cast<double>(names.size());
        }
        fmt::print("\n");
    }
    fmt::print("Mean ink F: careful {:.1f}, ordinary {:.1f}, hasty {:.1f}\n", means[0], means[1], means[2]);
    EXPECT_THAT(means, ElementsAre(testing::Gt(87.7), testing::Gt(87.7), testing::Gt(86.6)));
}

} // namespace
} // namespace npc::test
