#pragma once

#include <QMenu>

namespace npc::ui {

class Workspace;

/// The questions that come after reading.
class ExamineMenu : public QMenu {
    Q_OBJECT

public:
    explicit ExamineMenu(Workspace& workspace);
};

} // namespace npc::ui
