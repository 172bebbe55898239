#pragma once

#include <QWidget>

namespace npc::ui {

class Document;

/// Whether the class that is painted with counts as writing or as an area.
class ClassKindPanel : public QWidget {
    Q_OBJECT

public:
    explicit ClassKindPanel(Document& document);
};

} // namespace npc::ui
