#pragma once

#include <QDialog>

namespace npc::ui {

class Document;

/// The bins of all bands, and what becomes of unseen values.
class BinsDialog : public QDialog {
    Q_OBJECT

public:
    BinsDialog(Document& document, QWidget* parent);
};

} // namespace npc::ui
