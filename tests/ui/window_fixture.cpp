#include "tests/ui/window_fixture.hpp"

#include "tests/support/mouse.hpp"
#include "ui/support/qt_text.hpp"

#include <QAbstractButton>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QMessageBox>
#include <QSettings>
#include <QTimer>

namespace npc::test {

Window::Window() {
    QSettings::setPath(QSettings::NativeFormat, QSettings::UserScope,
                       QString::fromStdString(toUtf8(root / "config")));
    write("bands/leaf_450nm.tif", bandOver(truth, 100, 1));
    write("bands/leaf_550nm.tif", bandOver(truth, 1500, 2));
    write("bands/leaf_650nm.tif", bandOver(truth, 300, 3));
    restart();
}

Window::~Window() {
    window.reset();
    ui::Worker::joinAll();
}

void Window::restart() {
    window.reset();
    ui::Worker::joinAll();
    window = std::make_unique<ui::MainWindow>();
    window->resize(1340, 720);
    window->show();
    EXPECT_TRUE(QTest::qWaitForWindowActive(window.get()));
}

void Window::open(const ui::OpenRequest& request) {
    window->opener().open(request);
    settle();
}

void Window::waitUntil(const std::function<bool()>& condition) {
    // Only against a hang: under ThreadSanitizer, training a forest takes minutes.
    ASSERT_TRUE(QTest::qWaitFor(condition, 600000));
}

void Window::settle() {
    const auto idle = [this] {
        return !window->opener().busy() && !ui::Worker::anyBusy() &&
               (window->workspace() == nullptr ||
                (!workspace().canvas().busy() && !document().panelsBehind() &&
                 (document().scores().statisticsCurrent() || document().editor().inStroke())));
    };
    // Queued calls may start further work.
    do {
        waitUntil(idle);
        QTest::qWait(60);
    } while (!idle() && !HasFatalFailure());
}

QPointF Window::onCanvas(cv::Point2d onPage) {
    return workspace().canvas().pageToWidget().map(QPointF(onPage.x, onPage.y));
}

void Window::mouse(QEvent::Type type, cv::Point2d onPage, Qt::KeyboardModifiers modifiers) {
    sendMouse(workspace().canvas(), type, onCanvas(onPage), modifiers);
}

void Window::drag(const std::vector<cv::Point2d>& way, Qt::KeyboardModifiers modifiers) {
    mouse(QEvent::MouseButtonPress, way.front(), modifiers);
    std::for_each(way.begin() + 1, way.end(),
                  [&](cv::Point2d point) { mouse(QEvent::MouseMove, point, modifiers); });
    mouse(QEvent::MouseButtonRelease, way.back(), modifiers);
}

void Window::key(Qt::Key pressed, Qt::KeyboardModifiers modifiers) {
    window->activateWindow();
    EXPECT_TRUE(QTest::qWaitForWindowActive(window.get()));
    QTest::keyClick(window->windowHandle(), pressed, modifiers);
}

void Window::choose(const QString& text) {
    QList<QAction*> actions = window->findChildren<QAction*>();
    for (const QMenu* menu : window->findChildren<QMenu*>()) {
        actions += menu->actions();
    }
    for (QAction* action : actions) {
        if (action->iconText().startsWith(text) && action->menu() == nullptr) {
            action->trigger();
            return;
        }
    }
    ADD_FAILURE() << "no action " << text.toStdString();
}

void Window::paintAllClasses() {
    workspace().toolbox().setBrushSize(20);
    for (int row = 0; row < 3; ++row) {
        key(static_cast<Qt::Key>(Qt::Key_1 + row));
        drag({{100.0 + 200 * row, 30}, {100.0 + 200 * row, 370}});
    }
    settle();
}

void Window::paintInManyPlaces() {
    workspace().toolbox().setBrushSize(20);
    for (int row = 0; row < 3; ++row) {
        key(static_cast<Qt::Key>(Qt::Key_1 + row));
        for (int y = 30; y < 400; y += 80) {
            drag({{100.0 + 200 * row, y + 0.0}, {100.0 + 200 * row, y + 25.0}});
        }
    }
    settle();
}

QColor Window::shownAt(cv::Point2d onPage) {
    const QImage picture = workspace().canvas().grab().toImage();
    return picture.pixelColor((onCanvas(onPage) * picture.devicePixelRatio()).toPoint());
}

std::string Window::answer(const QString& button) {
    auto* box = find<QMessageBox>();
    if (box == nullptr) {
        return "(no message)";
    }
    std::string text = box->text().toStdString();
    for (QAbstractButton* one : box->buttons()) {
        if (one->text().remove('&').startsWith(button)) {
            one->click();
            settle();
            return text;
        }
    }
    return "(no such button) " + text;
}

std::string Window::visibleText() {
    std::string text;
    for (const QLabel* label : window->findChildren<QLabel*>()) {
        text += label->isVisible() ? label->text().toStdString() + '\n' : "";
    }
    return text;
}

void Window::saveThrough(const std::function<void()>& ask, const Path& file,
                         const std::function<bool()>& ready) {
    QTimer typist;
    bool typed = false;
    QObject::connect(&typist, &QTimer::timeout, [&] {
        if (auto* dialog = find<QFileDialog>(); dialog != nullptr && ready() && !std::exchange(typed, true)) {
            dialog->findChild<QLineEdit*>("fileNameEdit")->setText(ui::pathText(file));
            static_cast<QDialog*>(dialog)->accept();
        }
    });
    typist.start(10);
    ask();
    waitUntil([&] { return typed; });
    settle();
}

} // namespace npc::test
