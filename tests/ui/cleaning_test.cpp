#include "tests/support/hand.hpp"
#include "tests/ui/window_fixture.hpp"
#include "ui/canvas/swipe_handle.hpp"
#include "ui/panels/findings_panel.hpp"

#include <QDialog>
#include <QLabel>

#include <opencv2/imgproc.hpp>

namespace npc::test {
namespace {

class CleanedView : public Window {
protected:
    void openWithThirdClass(const std::string& name) {
        ui::OpenRequest request{{write("page.png", page.values)}};
        request.labels.indexImage = write("hand.png", strokes);
        request.labels.names = {{1, "Ink"}, {2, "Paper"}, {3, name}};
        open(request);
    }
    cv::Point inBleedThrough() const {
        cv::Mat1f distances;
        cv::distanceTransform(page.truth != 1, distances, cv::DIST_L2, 3);
        cv::Mat middles;
        cv::erode(page.truth == 3, middles, cv::Mat(), {-1, -1}, 2);
        cv::Point farthest;
        cv::minMaxLoc(distances, nullptr, nullptr, nullptr, &farthest, middles & (strokes == 0));
        return farthest;
    }

    WrittenPage page = writtenPage({.bleedThrough = true});
    cv::Mat1b strokes = strokesByHand(page.truth, ordinaryHand, 1, {3, 1});
};

TEST_F(CleanedView, RemovesNoClassUnasked) {
    openWithThirdClass("Red");
    key(Qt::Key_V);
    settle();
    EXPECT_THAT(document().picture().picture().layers, IsEmpty());
    EXPECT_THAT(document().picture().picture().key.at(0).text, HasSubstr("Nothing is removed"));
}

TEST_F(CleanedView, ShowsThePageWhileHIsHeldAndGivesTheOverlayBackAfterwards) {
    openWithThirdClass("Bleed-through");
    const OverlayStyle before = document().view().overlay;
    const cv::Point place = inBleedThrough();
    key(Qt::Key_V);
    settle();
    find<ui::SwipeHandle>()->hide();
    workspace().canvas().setSwipe(0);
    EXPECT_GT(shownAt(place).red(), 190);
    QTest::keyPress(&workspace().canvas(), Qt::Key_H);
    settle();
    EXPECT_LT(shownAt(place).red(), 160);
    QTest::keyRelease(&workspace().canvas(), Qt::Key_H);
    key(Qt::Key_V, Qt::ShiftModifier);
    settle();
    workspace().canvas().setSwipe(0);
    EXPECT_LT(shownAt(place).red(), 210);
    EXPECT_EQ(document().picture().picture().afterName, "Removed");
    key(Qt::Key_V);
    key(Qt::Key_V);
    EXPECT_TRUE(document().view().overlay == before);
}

TEST_F(CleanedView, ADoubtfulMarkIsCountedInTheExportDialogAndDecidedWithOneKey) {
    const cv::Point scrap = inBleedThrough();
    cv::circle(page.values, scrap, 3, 45, cv::FILLED);
    openWithThirdClass("Bleed-through");
    key(Qt::Key_V);
    settle();
    const auto openMarks = [&] { return document().findings().open().value().openMarks(); };
    const int count = openMarks();
    ASSERT_GT(count, 0);
    choose("Cleaned Page…");
    settle();
    EXPECT_THAT(find<QLabel>("openMarks")->text().toStdString(),
                HasSubstr("still open: " + std::to_string(count)));
    find<QDialog>()->reject();
    settle();
    const std::vector<Finding> findings = document().findings().open().value().findings;
    const auto wanted = std::ranges::find_if(
        findings, [&](const Finding& one) { return one.mark && one.box->contains(scrap); });
    ASSERT_NE(wanted, findings.end());
    for (auto at = findings.begin(); at <= wanted; ++at) {
        workspace().findingsPanel().showNext();
    }
    choose("Remove This Mark");
    settle();
    EXPECT_EQ(document().editor().retouches().at(scrap), 3);
    EXPECT_LT(openMarks(), count);
}

} // namespace
} // namespace npc::test
