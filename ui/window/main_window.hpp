#pragma once

#include "ui/window/page_opener.hpp"

#include <QMainWindow>

class QStackedWidget;

namespace npc::ui {

class Workspace;

/// Wires the parts together: the welcome view or one workspace, and the menus that need no page.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow();

    PageOpener& opener() { return opener_; }
    /// Null while nothing is open.
    Workspace* workspace() const { return workspace_; }

protected:
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    QList<QAction*> addFileMenu();
    void addHelpMenu();
    void showDocument(std::unique_ptr<Document> document, const QStringList& warnings);

    PageOpener opener_;
    QStackedWidget* views_;
    Workspace* workspace_ = nullptr;
    QMenu* helpMenu_ = nullptr;
};

} // namespace npc::ui
