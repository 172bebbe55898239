
#include "tests/support/hand.hpp"
#include "tests/ui/window_fixture.hpp"
#include "ui/canvas/overview_map.hpp"

#include <QAbstractButton>
#include <QCheckBox>
#include <QComboBox>
#include <QDialog>
#include <QLabel>
#include <QPointingDevice>
#include <QSpinBox>
#include <QSplitter>

namespace npc::test {
namespace {

class Tools : public Window {
protected:
    Tools() {
        openPage();
        document().chooseBand(1);
        workspace().toolbox().setBrushSize(20);
    }

    void pen(QEvent::Type type, cv::Point2d onPage, double pressure,
             QPointingDevice::PointerType end = QPointingDevice::PointerType::Pen) {
        const QPointingDevice stylus("pen", 7, QInputDevice::DeviceType::Stylus, end,
                                     QInputDevice::Capability::Pressure, 1, 1);
        QTabletEvent event(type, &stylus, onCanvas(onPage), onCanvas(onPage), pressure, 0, 0, 0, 0, 0, {},
                           type == QEvent::TabletMove ? Qt::NoButton : Qt::LeftButton,
                           type == QEvent::TabletRelease ? Qt::NoButton : Qt::LeftButton);
        QCoreApplication::sendEvent(&workspace().canvas(), &event);
    }
};

TEST_F(Tools, LassoPolygonAndRectangleFillWhatTheyEnclose) {
    key(Qt::Key_L);
    drag({{10, 10}, {110, 10}, {10, 110}});
    EXPECT_NEAR(static_cast<double>(labels().pixels(1)), 5000, 60);
    key(Qt::Key_2);
    key(Qt::Key_P);
    for (const cv::Point2d corner : {cv::Point2d(200, 10), {300, 10}, {300, 60}, {200, 60}}) {
        drag({corner});
    }
    EXPECT_EQ(labels().pixels(2), 0);
    key(Qt::Key_Return);
    EXPECT_EQ(labels().pixels(2), 5000);
    key(Qt::Key_3);
    key(Qt::Key_O);
    drag({{700, 380}, {580, 300}});
    EXPECT_EQ(labels().pixels(3), 20 * 80);
    EXPECT_EQ(document().history().count(), 3);
}

TEST_F(Tools, FillAndTheSmartBrushStopAtOtherValues) {
    key(Qt::Key_W);
    drag({{195, 100}, {215, 150}, {195, 200}});
    settle();
    EXPECT_GT(labels().pixels(1), 400);
    EXPECT_EQ(labels().within({200, 0, 400, 400}).labelledPixels(), 0);
    EXPECT_EQ(document().history().count(), 1);

    key(Qt::Key_2);
    key(Qt::Key_F);
    drag({{300, 200}});
    key(Qt::Key_Escape);
    settle();
    EXPECT_EQ(labels().pixels(2), 0);
    drag({{300, 200}});
    settle();
    EXPECT_GT(labels().pixels(2), 78000);
    EXPECT_EQ(labels().within({200, 0, 200, 400}).pixels(2), labels().pixels(2));
}

TEST_F(Tools, ProtectPickAndMerge) {
    paintAllClasses();
    const LabelMap before = labels();
    key(Qt::Key_K);
    drag({{50, 200}, {550, 200}});
    EXPECT_EQ(labels().pixels(1), before.pixels(1));
    drag({{50, 200}, {550, 200}}, Qt::AltModifier);
    EXPECT_EQ(labels().pixels(2), before.pixels(2));
    EXPECT_EQ(labels().at({500, 200}), noClass);

    settle();
    key(Qt::Key_I);
    drag({{250, 20}});
    settle();
    EXPECT_EQ(document().editor().activeClass(), 2);
    choose("Merge Two Classes");
    find<QDialog>()->accept();
    settle();
    EXPECT_EQ(labels().pixels(1), before.pixels(1) + before.pixels(2));
    EXPECT_EQ(document().editor().classes().size(), 2);
}

TEST_F(Tools, APenHasPressureAndAnEraserEnd) {
    pen(QEvent::TabletPress, {100, 100}, 0.25);
    pen(QEvent::TabletMove, {150, 100}, 0.25);
    pen(QEvent::TabletMove, {300, 100}, 1);
    pen(QEvent::TabletRelease, {300, 100}, 0);
    EXPECT_NEAR(static_cast<double>(labels().within({120, 0, 1, 400}).pixels(1)), 5, 1);
    EXPECT_EQ(labels().within({250, 0, 1, 400}).pixels(1), 20);
    pen(QEvent::TabletPress, {250, 100}, 1, QPointingDevice::PointerType::Eraser);
    pen(QEvent::TabletRelease, {250, 100}, 0, QPointingDevice::PointerType::Eraser);
    EXPECT_EQ(labels().at({250, 100}), noClass);
}

TEST_F(Tools, PinchZoomsTwoFingersPanAndTheMapMovesTheView) {
    ui::Canvas& canvas = workspace().canvas();
    const double zoom = canvas.viewport().zoom;
    const QPointF at(300, 300);
    QNativeGestureEvent pinch(Qt::ZoomNativeGesture, QPointingDevice::primaryPointingDevice(), 2, at, at, at,
                              3, {});
    QCoreApplication::sendEvent(&canvas, &pinch);
    EXPECT_DOUBLE_EQ(canvas.viewport().zoom, 4 * zoom);
    const QPointF before = onCanvas({0, 0});
    QWheelEvent swipe(at, at, {30, -20}, {60, -40}, Qt::NoButton, {}, Qt::ScrollUpdate, false);
    QCoreApplication::sendEvent(&canvas, &swipe);
    EXPECT_LT((onCanvas({0, 0}) - before - QPointF(30, -20)).manhattanLength(), 1e-6);

    auto* map = find<ui::OverviewMap>();
    ASSERT_NE(map, nullptr);
    QTest::mouseClick(map, Qt::LeftButton, {}, {map->width() * 3 / 4, map->height() / 2});
    EXPECT_NEAR(canvas.viewport().centre().x, 450, 6);
    EXPECT_EQ(labels().labelledPixels(), 0);
}

TEST_F(Tools, APannedPictureIsTheOneThatComposingAfreshGives) {
    ui::Canvas& canvas = workspace().canvas();
    canvas.centreOn({300, 200}, 4);
    for (const QPointF step : {QPointF(31, -17), QPointF(-90, 0), QPointF(0, 55)}) {
        const cv::Point2d centre = canvas.viewport().centre();
        drag({centre - cv::Point2d(150, 0), centre + cv::Point2d(150, 30)});
        settle();
        canvas.panBy(step);
        settle();
        // Without the rim, where a stroke's outline cannot see the next pixel.
        const QRect inside = canvas.renderer().picture().rect().adjusted(1, 1, -1, -1);
        const QImage panned = canvas.renderer().picture().copy(inside);
        canvas.renderer().restyle();
        EXPECT_TRUE(panned == canvas.renderer().picture().copy(inside)) << step.x();
    }
}

TEST_F(Tools, PaintingIsExactInEveryTurnAndMirror) {
    workspace().toolbox().setBrushSize(1);
    std::set<std::array<int, 4>> placings;
    for (int turn = 0; turn < 8; ++turn) {
        key(turn == 4 ? Qt::Key_M : Qt::Key_R, turn == 4 ? Qt::ShiftModifier : Qt::NoModifier);
        workspace().canvas().centreOn({200, 100}, 12);
        const QPoint right = (onCanvas({1, 0}) - onCanvas({0, 0})).toPoint();
        const QPoint down = (onCanvas({0, 1}) - onCanvas({0, 0})).toPoint();
        placings.insert({right.x(), right.y(), down.x(), down.y()});
        EXPECT_TRUE(turn > 0 || right == QPoint(0, 12)) << "the first turn is clockwise";
        drag({{190.9 + turn, 95.1}});
        settle();
        ASSERT_EQ(labels().at({190 + turn, 95}), 1);
        EXPECT_GT(shownAt({190.5 + turn, 95.5}).red(), shownAt({190.5 + turn, 95.5}).blue() + 60);
        EXPECT_GT(shownAt({203, 104}).red(), shownAt({197, 104}).red() + 40);
    }
    EXPECT_EQ(labels().labelledPixels(), 8);
    EXPECT_EQ(placings.size(), 8U);
}

TEST_F(Tools, ARegionBoundsScoresAndExports) {
    paintAllClasses();
    key(Qt::Key_G);
    drag({{50, 100}, {350, 300}});
    settle();
    EXPECT_EQ(document().scores().analysis().labels.pixels(1), 20 * 200);
    EXPECT_THAT(document().scores().analysis().labels.classes(), ElementsAre(1, 2));
    EXPECT_EQ(document().scores().score(1)->counts.summary.count, 300U * 200);
    EXPECT_EQ(shownAt({570, 20}).red(), shownAt({570, 20}).blue());
    workspace().exporter().exportImage("segmentation", {path("out.png")});
    settle();
    EXPECT_EQ(QImage(path("out.png").c_str()).size(), QSize(300, 200));
    document().undo();
    EXPECT_FALSE(document().scores().method().region);
}

TEST_F(Tools, FalseColourSideBySideAndAllBands) {
    paintInManyPlaces();
    document().changeMethod([](Method& method) { method.allBands = true; });
    document().chooseBand(0);
    choose("Segmentation alone");
    settle();
    for (int y = 50; y < 350; y += 30) {
        EXPECT_EQ(shownAt({250, static_cast<double>(y)}), QColor(0x009e73));
    }
    EXPECT_GT(document().classifier().heldOut().value().npc, 0.95);

    key(Qt::Key_S);
    document().changeView([](ViewState& view) {
        view.falseColour = {"leaf_550nm", "leaf_550nm", "leaf_650nm"};
        view.levels["leaf_650nm"].invert = true;
    });
    key(Qt::Key_C);
    settle();
    EXPECT_GT(shownAt({570, 200}).green(), shownAt({570, 200}).blue() + 80);
    workspace().canvas().centreOn({100, 100}, 5);
    std::set<int> bandsOnView;
    for (ui::Canvas* canvas : window->findChildren<ui::Canvas*>()) {
        EXPECT_TRUE(canvas->isVisible());
        bandsOnView.insert(canvas->renderer().band());
        EXPECT_EQ(canvas->viewport().zoom, 5);
        EXPECT_LT(cv::norm(canvas->viewport().centre() - cv::Point2d(100, 100)), 1e-6);
    }
    EXPECT_THAT(bandsOnView, ElementsAre(0, 1));
}

TEST_F(Window, ThePenIsShownSetsTheFirstBrushAndCanBeChanged) {
    open({{write("written.png", writtenPage({.scale = 3}).values)}});
    auto* width = find<QSpinBox>("penWidth");
    EXPECT_NEAR(width->value(), 15, 4);
    EXPECT_EQ(workspace().toolbox().options().brushSize, width->value());
    const int found = width->value();
    drag({{100, 100}, {150, 100}});
    width->setValue(40);
    EXPECT_EQ(document().project().method.penWidth, 40);
    EXPECT_EQ(workspace().toolbox().options().brushSize, found);
    find<QCheckBox>("findPenWidth")->click();
    settle();
    EXPECT_FALSE(document().project().method.penWidth);
    EXPECT_EQ(width->value(), found);
}

TEST_F(Window, FittingStrokesIsOneUndoStepAndRaisesTheScore) {
    const WrittenPage page = writtenPage();
    open({{write("written.png", page.values)}});
    const LabelMap painted = LabelMap::fromImage(strokesByHand(page.truth, hastyHand));
    document().editor().replace("Paint", {document().editor().classes(), painted});
    document().changeMethod([](Method& method) { method.allBands = true; });
    settle();
    EXPECT_TRUE(labels() == painted);
    EXPECT_NEAR(find<QLabel>("npc")->text().mid(4).toDouble(), document().classifier().heldOut().value().npc,
                0.001);
    const double before = document().scores().score(0)->npc.value();
    choose("Fit Strokes to the Writing");
    settle();
    EXPECT_GT(document().scores().score(0)->npc.value(), before + 0.05);
    EXPECT_THAT(visibleText(), HasSubstr("% of Ink"));
    document().undo();
    EXPECT_TRUE(labels() == painted);
}

TEST_F(Tools, TheLayoutIsRememberedAndCanBeReset) {
    const QList<int> usual = find<QSplitter>()->sizes();
    find<QSplitter>()->setSizes({usual[0] + 90, usual[1] - 90, usual[2]});
    const QList<int> changed = find<QSplitter>()->sizes();
    choose("Overview Map");
    restart();
    openPage();
    EXPECT_EQ(find<QSplitter>()->sizes(), changed);
    EXPECT_FALSE(workspace().overviewMap().action()->isChecked());
    choose("Reset the Layout");
    window->resize(1340, 720);
    settle();
    EXPECT_TRUE(workspace().overviewMap().action()->isChecked());
    EXPECT_EQ(find<QSplitter>()->sizes(), usual);
}

TEST_F(Tools, EveryControlHasANameAndAWayInFromTheKeyboard) {
    paintAllClasses();
    EXPECT_LE(window->minimumSizeHint().width(), 1366);
    EXPECT_LE(window->minimumSizeHint().height(), 700);
    int checked = 0;
    for (const QWidget* widget : workspace().findChildren<QWidget*>()) {
        const auto* button = qobject_cast<const QAbstractButton*>(widget);
        const bool control = button != nullptr || widget->inherits("QComboBox") ||
                             widget->inherits("QSlider") || widget->inherits("QAbstractSpinBox") ||
                             widget->inherits("QAbstractItemView");
        if (control && widget->isVisible()) {
            EXPECT_NE((button != nullptr ? button->text() : widget->accessibleName()).toStdString(), "")
                << widget->metaObject()->className();
            EXPECT_TRUE((widget->focusPolicy() & Qt::TabFocus) != 0) << widget->metaObject()->className();
            ++checked;
        }
    }
    EXPECT_GT(checked, 30);
}

} // namespace
} // namespace npc::test
