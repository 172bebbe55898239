#include "core/import/label_import.hpp"
#include "tests/support/programs.hpp"
#include "tests/ui/window_fixture.hpp"
#include "ui/charts/chart_view.hpp"
#include "ui/panels/score_list.hpp"
#include "ui/support/qt_text.hpp"

#include <QComboBox>
#include <QDoubleSpinBox>
#include <QLabel>
#include <QLineEdit>
#include <QMimeData>
#include <QScrollBar>
#include <QTreeWidget>

namespace npc::test {
namespace {

using ui::ScoreList;

std::vector<int> keysOf(const ScoreList* list) {
    std::vector<int> keys;
    std::ranges::transform(list->rows(), std::back_inserter(keys), &ui::ScoreRow::key);
    return keys;
}

TEST_F(Window, PaintingScoresRanksSegmentsAndUndoes) {
    openPage();
    EXPECT_THAT(visibleText(), AllOf(HasSubstr("NPC –"), HasSubstr("Paint a few strokes")));
    EXPECT_EQ(document().editor().classes().get(2).name, "Bleed-through");
    paintAllClasses();
    EXPECT_NEAR(static_cast<double>(labels().pixels(3)), 340 * 20 + CV_PI * 100, 20);
    EXPECT_EQ(find<QLabel>("npc")->text(), "NPC 1.000");
    EXPECT_THAT(keysOf(find<ScoreList>("ranking")), ElementsAre(1, 2, 0));
    EXPECT_NEAR(find<ScoreList>("ranking")->rows()[1].score.value(), 0.866, 0.02);
    EXPECT_EQ(find<ScoreList>("pairs")->rows().size(), 3U);

    choose("Segmentation alone");
    settle();
    EXPECT_EQ(shownAt({30, 200}), QColor(0xe69f00));
    EXPECT_EQ(shownAt({250, 200}), QColor(0x009e73));
    EXPECT_EQ(shownAt({570, 200}), QColor(0x56b4e9));

    const LabelMap all = labels();
    key(Qt::Key_Z, Qt::ControlModifier);
    settle();
    EXPECT_THAT(labels().classes(), ElementsAre(1, 2));
    EXPECT_EQ(shownAt({570, 200}), QColor(0x009e73));
    EXPECT_EQ(shownAt({500, 200}), QColor(0x009e73));
    EXPECT_THAT(visibleText(), HasSubstr("not counted: Background"));
    key(Qt::Key_Z, Qt::ControlModifier);
    settle();
    EXPECT_EQ(find<QLabel>("npc")->text(), "NPC –");
    key(Qt::Key_Y, Qt::ControlModifier);
    key(Qt::Key_Z, Qt::ControlModifier | Qt::ShiftModifier);
    EXPECT_EQ(labels(), all);
}

TEST_F(Window, ScoresFollowThePenBeforeItLifts) {
    openPage();
    paintAllClasses();
    key(Qt::Key_1);
    mouse(QEvent::MouseButtonPress, {220, 30});
    mouse(QEvent::MouseMove, {220, 370});
    settle();
    EXPECT_LT(find<ScoreList>("ranking")->rows()[0].score.value(), 0.8);
    EXPECT_EQ(document().history().count(), 3);
    key(Qt::Key_Escape);
    mouse(QEvent::MouseButtonRelease, {220, 370});
    settle();
    EXPECT_EQ(find<QLabel>("npc")->text(), "NPC 1.000");
    EXPECT_EQ(document().history().count(), 3);
}

TEST_F(Window, TheEraserAndAltErase) {
    openPage();
    paintAllClasses();
    drag({{80, 100}, {120, 100}}, Qt::AltModifier);
    key(Qt::Key_E);
    drag({{280, 100}, {320, 100}});
    EXPECT_EQ(labels().at({100, 100}), noClass);
    EXPECT_EQ(labels().at({300, 100}), noClass);
    EXPECT_EQ(labels().at({300, 120}), 2);
}

TEST_F(Window, OverlayViewsAndHiddenClasses) {
    openPage();
    paintAllClasses();
    const auto isGrey = [](const QColor& colour) { return colour.red() == colour.blue(); };
    EXPECT_FALSE(isGrey(shownAt({30, 200})));
    key(Qt::Key_S);
    settle();
    EXPECT_TRUE(isGrey(shownAt({30, 200})));
    EXPECT_GT(shownAt({570, 200}).red(), 200);
    EXPECT_FALSE(isGrey(shownAt({100, 200})));
    QTest::keyPress(&workspace().canvas(), Qt::Key_H);
    EXPECT_TRUE(isGrey(shownAt({100, 200})));
    QTest::keyRelease(&workspace().canvas(), Qt::Key_H);
    choose("One class alone");
    settle();
    EXPECT_EQ(shownAt({30, 200}), QColor(Qt::black));
    EXPECT_EQ(shownAt({250, 200}), QColor(Qt::white));
    choose("Tinted classes");
    choose("Hide or Show Class");
    settle();
    EXPECT_TRUE(isGrey(shownAt({570, 200})));
    EXPECT_EQ(find<QLabel>("npc")->text(), "NPC 1.000");
}

TEST_F(Window, AClickShowsABandAndAPairChangesTheRanking) {
    write("bands/leaf_400nm.tif", bandOver((truth == 1) / 255, 5000, 4));
    openPage();
    paintAllClasses();
    EXPECT_EQ(document().view().band, "leaf_550nm");
    auto* pairs = find<ScoreList>("pairs");
    QTest::mouseClick(pairs->viewport(), Qt::LeftButton, {},
                      pairs->visualRect(pairs->model()->index(0, 0)).center());
    settle();
    EXPECT_EQ(document().view().band, "leaf_400nm");
    auto* ranking = find<ScoreList>("ranking");
    QTest::mouseClick(ranking->viewport(), Qt::LeftButton, {},
                      ranking->visualRect(ranking->model()->index(3, 0)).center());
    settle();
    EXPECT_EQ(document().view().band, "leaf_450nm");
    EXPECT_FALSE(document().method().band.empty());
    key(Qt::Key_1);
    choose("Delete Class");
    settle();
    EXPECT_FALSE(document().scores().method().pair);
}

TEST(ScoreLists, KeepTheChosenRowInViewOnResizingUnlessTheUserScrolled) {
    std::vector<ui::ScoreRow> rows(40);
    std::ranges::for_each(rows, [key = 0](ui::ScoreRow& row) mutable { row.key = key++; });
    ScoreList list(false);
    list.setGeometry(300, 300, 200, 400);
    list.show();
    list.setRows(rows, 8);
    list.resize(200, 100);
    QCoreApplication::processEvents();
    EXPECT_TRUE(list.viewport()->rect().contains(list.visualRect(list.currentIndex()).center()));

    list.verticalScrollBar()->triggerAction(QScrollBar::SliderPageStepAdd);
    const int scrolled = list.verticalScrollBar()->value();
    list.resize(220, 120);
    QCoreApplication::processEvents();
    EXPECT_EQ(list.verticalScrollBar()->value(), scrolled);
}

TEST_F(Window, EveryClassEditCanBeUndone) {
    openPage();
    paintAllClasses();
    const Labelling before = document().editor().labelling();
    choose("Add Class");
    auto* editor = find<QTreeWidget>("classes")->findChild<QLineEdit*>();
    ASSERT_NE(editor, nullptr);
    QTest::keyClicks(editor, "<b>Rubric");
    QTest::keyClick(editor, Qt::Key_Return);
    settle();
    EXPECT_EQ(document().editor().classes().get(4).name, "<b>Rubric");
    document().editor().changeClass({1, "Ink", 0x123456});
    document().editor().clearClass(2);
    document().editor().deleteClass(3);
    EXPECT_THAT(labels().classes(), ElementsAre(1));
    const Labelling after = document().editor().labelling();
    for (int step = 0; step < 5; ++step) {
        document().undo();
    }
    EXPECT_TRUE(document().editor().labelling() == before);
    for (int step = 0; step < 5; ++step) {
        document().redo();
    }
    EXPECT_TRUE(document().editor().labelling() == after);
}

TEST_F(Window, ZoomKeepsThePointUnderThePointerAndPaintingStaysExact) {
    openPage();
    const QPointF anchor = onCanvas({123.5, 45.5});
    QWheelEvent wheel(anchor, anchor, {}, {0, 12 * 120}, Qt::NoButton, {}, Qt::NoScrollPhase, false);
    const double before = workspace().canvas().viewport().zoom;
    QCoreApplication::sendEvent(&workspace().canvas(), &wheel);
    settle();
    EXPECT_NEAR(workspace().canvas().viewport().zoom, before * 16, 1e-6);
    EXPECT_LT((onCanvas({123.5, 45.5}) - anchor).manhattanLength(), 0.01);
    workspace().toolbox().setBrushSize(1);
    drag({{125.9, 47.1}});
    EXPECT_EQ(labels().labelledPixels(), 1);
    EXPECT_EQ(labels().at({125, 47}), 1);
}

TEST_F(Window, AWheelZoomsThoughItsDeviceIsCalledATouchpad) {
    openPage();
    const QPointingDevice device("seat", 9, QInputDevice::DeviceType::TouchPad,
                                 QPointingDevice::PointerType::Finger, QInputDevice::Capability::Scroll, 1,
                                 3);
    const auto zoomAfter = [&](int angle, Qt::ScrollPhase phase) {
        const double before = workspace().canvas().viewport().zoom;
        QWheelEvent wheel({99, 99}, {99, 99}, {}, {0, angle}, Qt::NoButton, {}, phase, false,
                          Qt::MouseEventNotSynthesized, &device);
        QCoreApplication::sendEvent(&workspace().canvas(), &wheel);
        settle();
        return workspace().canvas().viewport().zoom / before;
    };
    EXPECT_NEAR(zoomAfter(3 * 120, Qt::NoScrollPhase), 2, 1e-6);
    EXPECT_EQ(zoomAfter(120, Qt::ScrollUpdate), 1);
    EXPECT_EQ(zoomAfter(17, Qt::NoScrollPhase), 1);
}

TEST_F(Window, DisplaySettingsTakeACommaAndLeaveTheScores) {
    openPage();
    paintAllClasses();
    EXPECT_THAT(document().view().levels, IsEmpty());
    key(Qt::Key_S);
    settle();
    const int grey = shownAt({250, 200}).red();
    for (auto* box : window->findChildren<QDoubleSpinBox*>()) {
        if (box->accessibleName() == "Gamma") {
            box->setFocus();
            box->selectAll();
            QTest::keyClicks(box, "2,5");
            QTest::keyClick(box, Qt::Key_Return);
        }
    }
    settle();
    EXPECT_EQ(document().view().levelsOf("leaf_550nm").gamma, 2.5);
    EXPECT_GT(shownAt({250, 200}).red(), grey + 40);
    EXPECT_EQ(find<QLabel>("npc")->text(), "NPC 1.000");
}

TEST_F(Window, ExportsAgreeWithTheCommand) {
    openPage();
    paintAllClasses();
    workspace().exporter().exportImage("labels", {path("labels.png")});
    workspace().exporter().exportImage("segmentation", {path("window.png")});
    workspace().exporter().exportScores(path("scores.json"));
    workspace().exporter().exportScores(path("scores.csv"));
    settle();
    EXPECT_EQ(readText(path("scores.json")),
              runShell(folder, "npc score bands --labels labels.png --json").out);
    EXPECT_EQ(readText(path("scores.csv")),
              "\xef\xbb\xbf" + runShell(folder, "npc score bands --labels labels.png --csv").out);
    EXPECT_EQ(
        runShell(folder, "npc segment bands --labels labels.png -o command.png && cmp command.png window.png")
            .status,
        0);

    workspace().exporter().exportImage("labels", {path("bands/leaf_450nm.tif")});
    settle();
    EXPECT_THAT(answer(), HasSubstr("never overwritten"));
}

TEST_F(Window, ABadDropLeavesThePageAsItWas) {
    openPage();
    paintAllClasses();
    const Labelling before = document().editor().labelling();
    // Sound up to its pixels, so that it fails only in the decoding.
    std::string damaged = readText(write("damaged.png", noise(truth.size(), CV_8U, 0, 256)));
    damaged.replace(damaged.size() / 2, 64, 64, 'x');
    for (const Path& file :
         {writeText("notes.txt", "some words"), writeText("damaged.png", damaged), path("gone.tif")}) {
        QMimeData data;
        data.setUrls({QUrl::fromLocalFile(ui::pathText(file))});
        QDragEnterEvent enter({50, 50}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QDropEvent drop({50, 50}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QCoreApplication::sendEvent(window.get(), &enter);
        QCoreApplication::sendEvent(window.get(), &drop);
        settle();
        EXPECT_THAT(answer(), HasSubstr(toUtf8(file.filename())));
        EXPECT_TRUE(document().editor().labelling() == before);
    }
}

TEST_F(Window, HeldOutFiguresChartsAndTheWorstStroke) {
    openPage();
    paintAllClasses();
    EXPECT_THAT(visibleText(), AllOf(HasSubstr("Held out –"),
                                     HasSubstr("3 of Ink, 3 of Bleed-through and 3 of Background")));
    for (int stroke = 0; stroke < 3; ++stroke) {
        document().undo();
    }
    paintInManyPlaces();
    EXPECT_THAT(find<QLabel>("heldOut")->text().toStdString(), HasSubstr("Held out 1.00 (0."));
    EXPECT_THAT(visibleText(), HasSubstr("256 equal bins, "));
    for (int choice = 0; choice < 4; ++choice) {
        find<QComboBox>("chart")->setCurrentIndex(choice);
        settle();
        const auto chart = find<ui::ChartView>()->chart();
        ASSERT_TRUE(chart);
        EXPECT_NE(chart->describe({300, 200}, {0, 0, 640, 380}, ui::ChartStyle::forPrint()), "");
        workspace().exporter().exportChart(path("chart.svg"), chart);
        workspace().exporter().exportChart(path("chart.png"), chart);
        settle();
        EXPECT_THAT(readText(path("chart.svg")), HasSubstr(chart->title().toStdString()));
        EXPECT_EQ(QImage(ui::pathText(path("chart.png"))).size(), QSize(1920, 1140));
    }
    drag({{30, 200}, {34, 200}});
    settle();
    key(Qt::Key_N);
    settle();
    EXPECT_LT(cv::norm(workspace().canvas().viewport().centre() - cv::Point2d(32, 200)), 2);
    EXPECT_EQ(shownAt({32, 200}), QColor(doubt::contradictedColour));
}

TEST_F(Window, TheWelcomeViewOpensTheSample) {
    choose("Open the Sample");
    settle();
    ASSERT_NE(window->workspace(), nullptr);
    EXPECT_EQ(document().bands().count(), 8);
    EXPECT_THAT(visibleText(), AllOf(HasSubstr("Synthetic"), testing::ContainsRegex("NPC 0.(8[7-9]|90)")));
}

} // namespace
} // namespace npc::test
