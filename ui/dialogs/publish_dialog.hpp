#pragma once

#include "core/web/publication.hpp"

#include <QDialog>

namespace npc::ui {

class Document;

/// Asks which layers go on the web, and where.
class PublishDialog : public QDialog {
    Q_OBJECT

public:
    /// `book` is null outside a book. `run` gets a request without pages.
    PublishDialog(Document& document, const BookFolder* book,
                  const std::function<void(PublishRequest, bool wholeBook)>& run, QWidget* parent);
};

} // namespace npc::ui
