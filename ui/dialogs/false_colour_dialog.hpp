#pragma once

#include <QDialog>

namespace npc::ui {

class Document;

/// Chooses the three bands that are shown as red, green and blue.
class FalseColourDialog : public QDialog {
    Q_OBJECT

public:
    FalseColourDialog(Document& document, QWidget* parent);
};

} // namespace npc::ui
