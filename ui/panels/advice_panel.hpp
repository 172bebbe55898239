#pragma once

#include <QScrollArea>

class QLabel;

namespace npc::ui {

class Document;

/// What would make the scores more trustworthy.
class AdvicePanel : public QScrollArea {
    Q_OBJECT

public:
    explicit AdvicePanel(Document& document);
};

} // namespace npc::ui
