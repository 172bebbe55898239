#pragma once

#include <QDialog>

class QLineEdit;
class QTreeWidget;

namespace npc::ui {

class Document;

/// Takes named snapshots of the labels, and returns to them.
class SnapshotsDialog : public QDialog {
    Q_OBJECT

public:
    SnapshotsDialog(Document& document, QWidget* parent);

private:
    void showSnapshots();
    int selectedRow() const;

    Document& document_;
    QLineEdit* name_;
    QTreeWidget* list_;
};

} // namespace npc::ui
