#include "core/inspect/segmentation_change.hpp"
#include "core/pipeline/pipeline.hpp"
#include "core/survey/survey.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/hand.hpp"

#include <opencv2/imgproc.hpp>

namespace npc::test {
namespace {

class Findings : public InFolder {
protected:
    Findings() { method.allBands = true; }

    Pipeline pipelineOf(const cv::Mat& values) {
        Labelling labelling{{}, LabelMap::fromImage(strokes), retouches};
        for (const ClassId id : labelling.labels.classes()) {
            labelling.classes.set({id, std::array{"Ink", "Paper", "Third", "Stain"}.at(id - 1)});
        }
        return {{proposedPage(surveyInputs({write("page" + std::to_string(++written) + ".tif", values)})),
                 {},
                 labelling},
                method,
                {}};
    }
    std::vector<Finding> findings() { return pipelineOf(page.values).inspection().findings; }

    static std::optional<Finding> firstOf(const std::vector<Finding>& all, FindingKind kind) {
        const auto found = std::ranges::find(all, kind, &Finding::kind);
        return found != all.end() ? std::optional(*found) : std::nullopt;
    }

    /// The lower half is too pale to be found from strokes on the upper half.
    void fadeLowerHalf() {
        fadeInk(page, {200, 400}, 0.15);
        strokes.rowRange(200, 400).setTo(0, strokes.rowRange(200, 400) == 1);
    }

    WrittenPage page = writtenPage();
    cv::Mat1b strokes = strokesByHand(page.truth);
    LabelMap retouches{strokes.size()};
    Method method;
    int written = 0;
};

TEST_F(Findings, AGoodPageHasNone) {
    for (const Hand hand : {carefulHand, ordinaryHand, hastyHand}) {
        strokes = strokesByHand(page.truth, hand);
        EXPECT_THAT(findings(), IsEmpty()) << hand.brush;
    }
    page = writtenPage({.bleedThrough = true, .stain = true});
    strokes = strokesByHand(page.truth, ordinaryHand, 1, {3, 1});
    EXPECT_THAT(findings(), IsEmpty());
}

TEST_F(Findings, MissedWritingIsNamedFirst) {
    fadeLowerHalf();
    const Finding first = findings().at(0);
    EXPECT_EQ(first.kind, FindingKind::MissedMarks);
    EXPECT_THAT(first.message, AllOf(HasSubstr("classed as Paper"), HasSubstr("as Ink")));
    EXPECT_GE(first.box.value().y, 180);
    EXPECT_LE(first.box.value().width, 150);
}

TEST_F(Findings, ThreeStrokesWhereTheyPointMendFadedWriting) {
    fadeLowerHalf();
    const auto inkF = [&] {
        return fOf(pipelineOf(page.values).segmentation()({{}, strokes.size()}), page.truth);
    };
    const double before = inkF();
    for (int stroke = 0; stroke < 3 && !findings().empty(); ++stroke) {
        const cv::Rect place = findings().front().box.value();
        EXPECT_GE(place.y, 180);
        strokes(place).setTo(1, strokesByHand(page.truth(place), ordinaryHand, 1, {1}, 1) == 1);
    }
    EXPECT_GT(inkF(), before + 15);
}

TEST_F(Findings, NoneLieOutsideTheRegionOrOnRetouches) {
    fadeLowerHalf();
    method.region = {0, 0, 640, 190};
    EXPECT_THAT(findings(), IsEmpty());
    method.region.reset();
    cv::Mat1b fixed = page.truth.clone();
    fixed.rowRange(0, 190) = 0;
    retouches = LabelMap::fromImage(fixed);
    EXPECT_THAT(findings(), IsEmpty());
}

TEST_F(Findings, AnUnpaintedRedInkIsUnlikeAnythingPainted) {
    const cv::Range rubric(290, 400);
    strokes.rowRange(rubric) = 0;
    cv::Mat1b red = page.values.clone();
    red.rowRange(rubric) = 210;
    cv::Mat colour;
    cv::merge(std::vector<cv::Mat>{red, page.values, page.values}, colour);
    const auto found = firstOf(pipelineOf(colour).inspection().findings, FindingKind::UnlikeMarks);
    ASSERT_TRUE(found);
    EXPECT_THAT(found->message, HasSubstr("colour"));
    EXPECT_GT(found->box.value().br().y, rubric.start);
}

TEST_F(Findings, SlipsAreNamedWhereTheyLie) {
    const cv::Rect acrossWord(60, 138, 150, 7);
    const cv::Rect onPaper(540, 380, 80, 6);
    strokes(acrossWord) = 2;
    strokes(onPaper) = 1;
    const std::vector<Finding> all = findings();
    const Finding contradicting = firstOf(all, FindingKind::ContradictingStroke).value();
    EXPECT_FALSE((contradicting.box.value() & acrossWord).empty());
    EXPECT_THAT(contradicting.message, HasSubstr("A stroke of Paper lies on what looks like Ink"));
    EXPECT_FALSE((firstOf(all, FindingKind::MissedStroke).value().box.value() & onPaper).empty());
}

TEST_F(Findings, AClassThatTakesTheGroundsPlaceIsAFlood) {
    // The paper is painted only in a lighter margin, and a third class once between the lines.
    page.values.colRange(600, 640) += 30;
    strokes.setTo(0, strokes == 2);
    strokes({612, 30, 14, 340}) = 2;
    strokes({60, 370, 400, 14}) = 3;
    method.classKinds[1] = ClassKind::Writing;
    Pipeline pipeline = pipelineOf(page.values);
    const BandStack stack = pipeline.stack();
    PaintedLook look = PaintedLook::of(stack, pipeline.page().labelling.labels, method, {});
    // As in a book, where the other pages have settled what the ground is.
    look.lines.at(0).writing.ground = 1;
    const CallSource calls = pipeline.rule().calls(pipeline.bands(pipeline.ruleInputs()), {}, look.level);
    const Inspection inspection =
        inspect({stack, pipeline.page().labelling, look, calls}, Thoroughness::Full, {});
    EXPECT_THAT(firstOf(inspection.findings, FindingKind::Flood).value().message, HasSubstr("Third covers"));
    EXPECT_TRUE(inspection.isInDoubt());
}

TEST_F(Findings, ByOneBandABackdropThatBecomesInkIsAFlood) {
    method.allBands = false;
    page.values.rowRange(300, 400) = 40;
    strokes.rowRange(290, 400) = 0;
    const Finding first = findings().at(0);
    EXPECT_EQ(first.kind, FindingKind::Flood);
    EXPECT_GT(first.box.value().br().y, 300);
}

TEST_F(Findings, APageOfLinesWithoutAWritingClassIsSaid) {
    method.classKinds = {{1, ClassKind::Area}, {2, ClassKind::Area}};
    EXPECT_FALSE(firstOf(findings(), FindingKind::NoWriting).value().box);
}

TEST_F(Findings, ClassesThatLookAlikeGiveCloseCalls) {
    const cv::Mat truth = stripes(strokes.size());
    strokes = 0;
    for (const int left : {40, 280, 520}) {
        const cv::Rect stroke(left, 40, 60, 300);
        truth(stroke).copyTo(strokes(stroke));
    }
    method.allBands = false;
    EXPECT_TRUE(firstOf(pipelineOf(noise(truth.size(), CV_8U, 100, 104)).inspection().findings,
                        FindingKind::CloseCalls));
    EXPECT_FALSE(firstOf(pipelineOf(cv::Mat(truth * 60)).inspection().findings, FindingKind::CloseCalls));
}

TEST_F(Findings, AQuickLookAtALargePageSaysHowMuchItSaw) {
    page.values = cv::repeat(page.values, 4, 4);
    cv::copyMakeBorder(strokes, strokes, 0, 1200, 0, 1920, cv::BORDER_CONSTANT, 0);
    retouches = LabelMap(strokes.size());
    Pipeline pipeline = pipelineOf(page.values);
    EXPECT_THAT(pipeline.inspection(Thoroughness::Quick).omissions(), HasSubstr("% of it was checked"));
    EXPECT_EQ(pipeline.inspection().omissions(), "");
}

TEST(Dismissals, CoverAFindingThatHasMovedALittleAndNoOther) {
    const Inspection all{{{FindingKind::MissedMarks, "moved", cv::Rect(110, 95, 100, 100)},
                          {FindingKind::MissedMarks, "elsewhere", cv::Rect(180, 100, 100, 100)},
                          {FindingKind::Flood, "another kind", cv::Rect(100, 100, 100, 100)},
                          {FindingKind::NoWriting, "whole page", {}}}};
    const Inspection open =
        all.without({{FindingKind::MissedMarks, cv::Rect(100, 100, 100, 100)}, {FindingKind::NoWriting, {}}});
    EXPECT_THAT(open.findings, ElementsAre(all.findings[1], all.findings[2]));
    EXPECT_EQ(open.omissions(), "2 findings were dismissed.");
}

TEST(LargeChanges, AreOfThePageOrOfItsWriting) {
    const auto withInk = [](int pixels) {
        cv::Mat1b sample(1, 1000, 2);
        sample.colRange(0, pixels) = 1;
        return sample;
    };
    EXPECT_FALSE(largeChange(withInk(100), withInk(130)));
    EXPECT_FALSE(largeChange(withInk(20), withInk(2)));
    EXPECT_EQ(largeChange(withInk(100), withInk(30)), 0.07);
    EXPECT_EQ(largeChange(withInk(400), withInk(560)), 0.16);
}

} // namespace
} // namespace npc::test
