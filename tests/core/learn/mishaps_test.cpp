#include "core/learn/mosaic.hpp"
#include "core/learn/stroke_fit.hpp"
#include "tests/core/learn/classifier.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/hand.hpp"

#include <fmt/core.h>
#include <opencv2/imgproc.hpp>

// Strokes that are not what the manual asks for, and pages with more than writing on them.
namespace npc::test {
namespace {

cv::Mat classesOf(const cv::Mat& values, const cv::Mat& strokes, const Method& method = {}) {
    return Classifier({Band::fromImage(values)}, LabelMap::fromImage(strokes), method)
        .classify({{}, strokes.size()});
}

double shareOfClass(const cv::Mat& ids, int id, const cv::Mat& where) {
    return cv::countNonZero((ids == id) & where) / static_cast<double>(cv::countNonZero(where));
}

void addBorder(WrittenPage& page, cv::Mat1b& strokes, int width, int value) {
    const auto widen = [width](cv::Mat1b& image, int with) {
        cv::copyMakeBorder(image, image, width, width, width, width, cv::BORDER_CONSTANT, with);
    };
    widen(page.values, value);
    widen(page.truth, 2);
    widen(strokes, 0);
}

TEST(Accuracy, StaysWithinAPointOfWhatWasMeasured) {
    struct Case {
        const char* name;
        WrittenPage page;
        std::function<cv::Mat1b(const cv::Mat1b&, int)> paint;
        double floor;
    };
    const auto by = [](Hand hand, const std::vector<int>& writing = {1}, int count = 12) {
        return [=](const cv::Mat1b& truth, int seed) {
            return strokesByHand(truth, hand, seed, writing, count);
        };
    };
    WrittenPage faded = writtenPage();
    fadeInk(faded, {200, 400}, 0.35);
    const std::vector<Case> cases{
        {"careful", writtenPage(), by(carefulHand), 94.5},
        {"ordinary", writtenPage(), by(ordinaryHand), 94.3},
        {"hasty", writtenPage(), by(hastyHand), 93.9},
        {"few", writtenPage(), by(ordinaryHand, {1}, 3), 94.4},
        {"through the words", writtenPage(), strokesThroughWords, 92.6},
        {"wide pen", writtenPage({.scale = 3}), by(ordinaryHand), 97.1},
        {"stain", writtenPage({.stain = true}), by(ordinaryHand), 94.5},
        {"bleed-through", writtenPage({.bleedThrough = true}), by(ordinaryHand, {3, 1}), 91.4},
        {"half faded", faded, by(ordinaryHand), 94.7}};
    constexpr int seeds = 3;
    for (const Case& one : cases) {
        double mean = 0;
        for (int seed = 1; seed <= seeds; ++seed) {
            mean += fOf(classesOf(one.page.values, one.paint(one.page.truth, seed)), one.page.truth) / seeds;
        }
        fmt::print("{:<18} {:.1f}\n", one.name, mean);
        EXPECT_GT(mean, one.floor) << one.name;
    }
}

TEST(Mishaps, AnUnpaintedBlackBackdropIsNotInkHoweverThePageIsCut) {
    WrittenPage page = writtenPage();
    cv::Mat1b strokes = strokesByHand(page.truth);
    const double without = fOf(classesOf(page.values, strokes), page.truth);
    addBorder(page, strokes, 70, 22);
    const Classifier classifier({Band::fromImage(page.values)}, LabelMap::fromImage(strokes));
    const cv::Mat whole = classifier.classify({{}, strokes.size()});
    EXPECT_GT(fOf(whole, page.truth), without - 1);
    EXPECT_TRUE(samePixels(classifier.classify({41, 33, 97, 83}), whole({41, 33, 97, 83})));
}

TEST(Mishaps, ARightStrokeNeverCostsThreePoints) {
    WrittenPage page = writtenPage();
    cv::Mat1b strokes = strokesByHand(page.truth);
    addBorder(page, strokes, 70, 30);
    const cv::Rect blot(652, 380, 30, 30);
    page.values(blot) = 42;
    page.truth(blot) = 1;
    const double before = fOf(classesOf(page.values, strokes), page.truth);
    // On the blot, which is as dark and as plain as the backdrop; on the backdrop; and across its edge.
    for (const cv::Rect stroke :
         {cv::Rect(blot.x + 4, blot.y + 11, 22, 7), cv::Rect(20, 200, 7, 80), cv::Rect(300, 40, 7, 40)}) {
        page.truth(stroke).copyTo(strokes(stroke));
        EXPECT_GT(fOf(classesOf(page.values, strokes), page.truth), before - 3) << stroke;
    }
}

TEST(Mishaps, StrokesOnLettersOfOneSizeFindThoseOfAnother) {
    const WrittenPage small = writtenPage();
    const WrittenPage large = writtenPage({.scale = 2});
    WrittenPage page;
    cv::vconcat(small.values, large.values({0, 0, 640, 400}), page.values);
    cv::vconcat(small.truth, large.truth({0, 0, 640, 400}), page.truth);
    const std::array halves{cv::Rect(0, 0, 640, 400), cv::Rect(0, 400, 640, 400)};
    for (const int painted : {0, 1}) {
        cv::Mat1b strokes = cv::Mat1b::zeros(page.truth.size());
        strokesByHand(page.truth(halves[painted])).copyTo(strokes(halves[painted]));
        const cv::Rect other = halves[1 - painted];
        EXPECT_GT(fOf(classesOf(page.values, strokes)(other), page.truth(other)), 85) << painted;
    }
}

TEST(Mishaps, LooseBleedThroughStrokesOnAnotherPageDoNotFloodIt) {
    const WrittenPage first = writtenPage();
    const WrittenPage second = writtenPage({.bleedThrough = true});
    cv::Mat1b loose = strokesThroughWords(cv::Mat1b(cv::Mat(2 - ((second.truth == 3) & 1))));
    loose = cv::Mat((loose == 1) & (second.truth != 1) & 3);
    const std::vector<PaintedStack> pages{
        {BandStack({Band::fromImage(first.values)}), LabelMap::fromImage(strokesByHand(first.truth))},
        {BandStack({Band::fromImage(second.values)}), LabelMap::fromImage(loose)}};
    const PaintedStack book = mosaicOf(pages);
    const cv::Mat ids = learnForest(book.stack, book.labels).classify(pages[1].stack, {{}, loose.size()});
    EXPECT_GT(shareOfClass(ids, 2, second.truth == 2), 0.85);
    EXPECT_GT(shareOfClass(ids, 3, second.truth == 3), 0.6);
}

TEST(Mishaps, StrokesThroughTheWordsCountAsWritingUnlessTheUserSaysOtherwise) {
    const WrittenPage page = writtenPage();
    const BandStack stack({Band::fromImage(page.values)});
    const LabelMap labels = LabelMap::fromImage(strokesThroughWords(page.truth));
    const auto kinds = [&](const Method& method) {
        const StrokeAnalysis strokes = analyseStrokes(stack, labels, method);
        return kindsOf(strokes.classes, strokes.writing);
    };
    Method method;
    EXPECT_EQ(kinds(method), (ClassKinds{{1, ClassKind::Writing}, {2, ClassKind::Area}}));
    EXPECT_LT(withoutSpill(stack, labels, method).pixels(1), 0.6 * static_cast<double>(labels.pixels(1)));
    method.classKinds[1] = ClassKind::Area;
    EXPECT_EQ(kinds(method).at(1), ClassKind::Area);
    EXPECT_TRUE(withoutSpill(stack, labels, method) == labels);
}

TEST(Mishaps, AClassThatIsSetToWritingIsFittedThoughItWasPaintedAsABlock) {
    const WrittenPage page = writtenPage();
    cv::Mat1b strokes = strokesByHand(page.truth);
    strokes.setTo(0, strokes == 1);
    strokes({30, 25, 300, 140}) = 1;
    Method method;
    method.classKinds[1] = ClassKind::Writing;
    EXPECT_GT(fOf(classesOf(page.values, strokes, method), page.truth), 85);
}

TEST(Mishaps, AnInitialComesOutSolid) {
    WrittenPage page = writtenPage();
    cv::Mat1b strokes = strokesByHand(page.truth);
    addBorder(page, strokes, 160, 210);
    cv::Mat1b initial = cv::Mat1b::zeros(strokes.size());
    cv::ellipse(initial, {95, 300}, {45, 90}, 0, 50, 310, 255, 40);
    page.values.setTo(42, initial);
    EXPECT_GT(shareOfClass(classesOf(page.values, strokes), 1, initial), 0.95);
    // Blots that are painted as something else stay so.
    cv::line(strokes, {50, 270}, {50, 330}, 2, 9);
    EXPECT_LT(shareOfClass(classesOf(page.values, strokes), 1, initial), 0.3);
}

TEST(Mishaps, MarksOfAPaintedSizeAreNoSpecks) {
    WrittenPage page = writtenPage({.scale = 3});
    cv::Mat1b strokes = strokesByHand(page.truth);
    const cv::Point painted(1850, 40);
    const cv::Point other(1850, 120);
    cv::circle(page.values, painted, 4, 42, cv::FILLED);
    cv::circle(page.values, other, 4, 42, cv::FILLED);
    Method method;
    method.specksByPen = true;
    EXPECT_EQ(classesOf(page.values, strokes, method).at<ClassId>(other), 2);
    cv::circle(strokes, painted, 6, 1, cv::FILLED);
    const cv::Mat1b ids = classesOf(page.values, strokes, method);
    EXPECT_EQ(ids(painted), 1);
    EXPECT_EQ(ids(other), 1);
}

TEST(Mishaps, InkInLinearValuesIsOutlinedAsItIsSeen) {
    const WrittenPage page = writtenPage({.scale = 2});
    cv::Mat1f seen;
    cv::GaussianBlur(cv::Mat1f(page.values) / 255, seen, {}, 2);
    cv::pow(seen, 2.2, seen);
    const BandStack stack({Band::fromImage(cv::Mat1w(cv::Mat(seen * 60000)))});
    const LabelMap labels = LabelMap::fromImage(strokesByHand(page.truth));
    const auto sizeBy = [&](const BandStack& bands) {
        return cv::countNonZero(learnForest(bands, labels).classify(bands, labels.grid().bounds()) == 1) /
               static_cast<double>(cv::countNonZero(page.truth == 1));
    };
    EXPECT_NEAR(sizeBy(stack.asLinear()), 1, 0.1);
    EXPECT_GT(sizeBy(stack), 1.1);
}

TEST(Mishaps, ARuleCarriesOverToAPageOnABlackBackdrop) {
    WrittenPage page = writtenPage();
    cv::Mat1b strokes = strokesByHand(page.truth);
    const ForestRule rule = Classifier({Band::fromImage(page.values)}, LabelMap::fromImage(strokes)).rule();
    const auto inkF = [&] {
        return fOf(rule.classify(BandStack::exposedAs({Band::fromImage(page.values)}, rule.exposure),
                                 {{}, strokes.size()}),
                   page.truth);
    };
    const double without = inkF();
    addBorder(page, strokes, 90, 15);
    EXPECT_GT(inkF(), without - 1.5);
}

} // namespace
} // namespace npc::test
