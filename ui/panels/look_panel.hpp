#pragma once

#include "core/view/view_state.hpp"

#include <QWidget>

class QComboBox;

namespace npc::ui {

class Document;

/// The name of each Look, in its order.
QStringList lookTitles();

/// What is shown under the overlay.
class LookPanel : public QWidget {
    Q_OBJECT

public:
    explicit LookPanel(Document& document);

private:
    void showChoice();

    Document& document_;
    QComboBox* look_;
    QComboBox* removed_;
    QComboBox* strength_;
};

} // namespace npc::ui
