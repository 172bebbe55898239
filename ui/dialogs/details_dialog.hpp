#pragma once

#include <QDialog>

namespace npc::ui {

class Document;

/// Institution, shelfmark, folio, operator and notes.
class DetailsDialog : public QDialog {
    Q_OBJECT

public:
    /// `reason` says why it is asked for, unless the user asked.
    DetailsDialog(Document& document, QWidget* parent, const QString& reason = {});
};

} // namespace npc::ui
