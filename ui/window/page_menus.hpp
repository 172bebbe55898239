#pragma once

#include <QCoreApplication>
#include <QList>

class QMenu;

namespace npc::ui {

class Workspace;

/// The menus that act on an open page. They belong to its workspace, and go with it.
class PageMenus {
    Q_DECLARE_TR_FUNCTIONS(PageMenus)

public:
    static QList<QMenu*> create(Workspace& workspace);

private:
    static QMenu* editMenu(Workspace& workspace);
    static QMenu* viewMenu(Workspace& workspace);
    static QMenu* labelsMenu(Workspace& workspace);
};

} // namespace npc::ui
