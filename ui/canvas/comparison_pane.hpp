#pragma once

#include "ui/canvas/canvas_input.hpp"

class QComboBox;

namespace npc::ui {

/// A second band or the later capture beside the first, with the same zoom and place. Hidden while none is
/// chosen.
class ComparisonPane : public QWidget {
    Q_OBJECT

public:
    ComparisonPane(Document& document, Toolbox& toolbox);

private:
    void showChoice();

    Document& document_;
    Canvas* canvas_;
    CanvasInput input_;
    QComboBox* choice_;
};

} // namespace npc::ui
