#pragma once

#include "core/project/recovery.hpp"
#include "ui/support/worker.hpp"

#include <QDialog>

class QTreeWidget;

namespace npc::ui {

/// Lists work that was never saved to a project. Accepting it means to open chosenFile().
class RecoveryDialog : public QDialog {
    Q_OBJECT

public:
    RecoveryDialog(const std::vector<RecoverableWork>& found, QWidget* parent);

    Path chosenFile() const;

private:
    void askToDiscard();

    QTreeWidget* list_;
    Worker worker_;
};

} // namespace npc::ui
