#include "tests/support/mouse.hpp"
#include "tests/support/warps.hpp"
#include "tests/ui/window_fixture.hpp"
#include "ui/dialogs/bands_dialog.hpp"
#include "ui/dialogs/points_dialog.hpp"
#include "ui/window/aligner.hpp"

#include <QGraphicsView>
#include <QTest>

namespace npc::test {
namespace {

using Aligning = Window;

TEST_F(Aligning, AFolderWhoseBandsDifferInSizeOpensAndIsShownForChecking) {
    const cv::Mat writing = scribbles(1, truth.size());
    write("leaf/a_450nm.tif", writing);
    write("leaf/a_550nm.tif", writing);
    write("leaf/a_940nm.tif", writing(cv::Rect(4, 2, 590, 395)));
    open({{path("leaf")}});
    EXPECT_THAT(visibleText(), HasSubstr("1 more has another size, and will be aligned"));
    find<ui::BandsDialog>()->accept();
    settle();
    EXPECT_EQ(document().bands().count(), 3);
    EXPECT_THAT(visibleText(), HasSubstr("pixels are left"));
    EXPECT_THAT(document().picture().picture().key.at(0).text, HasSubstr("Squares of"));
    document().undo();
    settle();
    EXPECT_EQ(document().bands().count(), 2);
    EXPECT_THAT(document().picture().picture().layers, IsEmpty());
}

TEST_F(Aligning, TheBackIsPlacedByPointsAndShowsWhileAKeyIsHeld) {
    openPage();
    cv::Mat back(truth.size(), CV_8U, 255);
    back(cv::Rect(0, 0, 100, 100)) = 0;
    workspace().aligner().add({{{write("verso.png", back)}, Origin::Back}});
    settle();
    EXPECT_THAT(visibleText(), HasSubstr("nothing was added"));
    EXPECT_EQ(document().bands().count(), 3);
    for (const QPointF place : {QPointF(20, 20), {580, 30}, {560, 380}, {30, 370}}) {
        for (const bool onPage : {true, false}) {
            auto* view = find<QGraphicsView>(onPage ? "The page" : "The capture");
            sendMouse(*view->viewport(), QEvent::MouseButtonPress,
                      view->viewportTransform().map(onPage ? place : QPointF(599 - place.x(), place.y())));
        }
    }
    find<ui::PointsDialog>()->accept();
    settle();
    document().chooseBand(1);
    settle();
    EXPECT_GT(shownAt({550, 50}).red(), 150);
    QTest::keyPress(&workspace().canvas(), Qt::Key_X);
    settle();
    EXPECT_EQ(shownAt({550, 50}), QColor(Qt::black));
    EXPECT_EQ(shownAt({50, 50}), QColor(Qt::white));
    QTest::keyRelease(&workspace().canvas(), Qt::Key_X);
    settle();
    EXPECT_GT(shownAt({550, 50}).red(), 150);
}

} // namespace
} // namespace npc::test
