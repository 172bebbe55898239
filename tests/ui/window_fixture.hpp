#pragma once

#include "tests/support/fixtures.hpp"
#include "ui/window/main_window.hpp"
#include "ui/window/workspace.hpp"

#include <QTest>

namespace npc::test {

/// The real window, driven with real events, and a page of three stripes whose second band is the best.
class Window : public InFolder {
protected:
    Window();
    ~Window() override;

    void restart();
    void open(const ui::OpenRequest& request);
    void openPage() { open({{path("bands")}}); }
    /// Runs the event loop until no job is left.
    void settle();
    static void waitUntil(const std::function<bool()>& condition);

    ui::Workspace& workspace() { return *window->workspace(); }
    ui::Document& document() { return workspace().document(); }
    const LabelMap& labels() { return document().editor().labels(); }

    QPointF onCanvas(cv::Point2d onPage);
    void mouse(QEvent::Type type, cv::Point2d onPage, Qt::KeyboardModifiers modifiers = {});
    void drag(const std::vector<cv::Point2d>& way, Qt::KeyboardModifiers modifiers = {});
    void key(Qt::Key pressed, Qt::KeyboardModifiers modifiers = {});
    /// Triggers the menu entry whose text starts so.
    void choose(const QString& text);
    /// One stroke down each stripe.
    void paintAllClasses();
    /// Five strokes down each stripe, which is enough for held-out scores.
    void paintInManyPlaces();
    QColor shownAt(cv::Point2d onPage);

    /// The one visible child of this type.
    template <typename Widget>
    Widget* find(const QString& name = {}) {
        for (Widget* widget : window->findChildren<Widget*>(name)) {
            if (widget->isVisible()) {
                return widget;
            }
        }
        return nullptr;
    }
    /// The text of the open message box, which is then closed with the button whose text starts so.
    std::string answer(const QString& button = "OK");
    /// Does `ask`, and types `file` into the file dialog that it opens, once `ready`.
    void saveThrough(
        const std::function<void()>& ask, const Path& file,
        const std::function<bool()>& ready = [] { return true; });
    /// The texts of all visible labels.
    std::string visibleText();

    cv::Mat truth = stripes({600, 400});
    std::unique_ptr<ui::MainWindow> window;
};

} // namespace npc::test
