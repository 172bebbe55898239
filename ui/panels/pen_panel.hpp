#pragma once

#include <QWidget>

namespace npc::ui {

class Document;

/// The width of the scribe's pen: as it was found, or as the user sets it.
class PenPanel : public QWidget {
    Q_OBJECT

public:
    explicit PenPanel(Document& document);
};

} // namespace npc::ui
