#pragma once

#include <QMenu>

namespace npc::ui {

class MainWindow;

/// Opening, saving, recent projects and quitting.
class FileMenu : public QMenu {
    Q_OBJECT

public:
    explicit FileMenu(MainWindow& window);

    /// The ways to open a page, for the welcome view.
    const QList<QAction*>& openActions() const { return openActions_; }
    void setPageOpen(bool open);

    static QStringList recentProjects();
    static void rememberProject(const QString& file);

private:
    void listRecent(QMenu& menu);

    MainWindow& window_;
    QList<QAction*> openActions_;
    QList<QAction*> pageActions_;
};

} // namespace npc::ui
