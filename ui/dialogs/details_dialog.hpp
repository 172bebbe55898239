#pragma once

#include <QDialog>

namespace npc::ui {

class Document;

/// Institution, shelfmark, folio, operator and notes.
class DetailsDialog : public QDialog {
    Q_OBJECT

public:
    DetailsDialog(Document& document, QWidget* parent);
};

} // namespace npc::ui
