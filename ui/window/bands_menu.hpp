#pragma once

#include <QMenu>

namespace npc::ui {

class Workspace;

/// Moving between bands, and adding, deriving and correcting them.
class BandsMenu : public QMenu {
    Q_OBJECT

public:
    explicit BandsMenu(Workspace& workspace);
};

} // namespace npc::ui
