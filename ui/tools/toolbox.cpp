#include "ui/tools/toolbox.hpp"

#include "ui/support/widgets.hpp"
#include "ui/tools/brush_tool.hpp"

namespace npc::ui {

Toolbox::Toolbox(Document& document) {
    add(tr("&Brush"), "brush", Qt::Key_B,
        std::make_unique<BrushTool>(document, options_, BrushTool::Kind::Brush));
    add(tr("&Eraser"), "eraser", Qt::Key_E,
        std::make_unique<BrushTool>(document, options_, BrushTool::Kind::Eraser));
    add(tr("&Move the Page"), "pan", Qt::Key_M, nullptr);
    actions().front()->trigger();
    // About the width of a pen's line, if the page is a whole leaf.
    setBrushSize(std::max(4, std::max(document.size().width, document.size().height) / 250));
}

void Toolbox::add(const QString& text, const QString& iconName, const QKeySequence& key,
                  std::unique_ptr<Tool> tool) {
    const auto choose = [this, chosen = tool.get()] {
        current_ = chosen;
        emit changed();
    };
    QAction* action = actions_.addAction(makeAction(this, text, {key}, choose, iconName));
    action->setCheckable(true);
    tools_.push_back(std::move(tool));
}

void Toolbox::cancel() {
    for (const auto& tool : tools_) {
        if (tool) {
            tool->cancel();
        }
    }
}

void Toolbox::setBrushSize(int size) {
    options_.brushSize = std::clamp(size, 1, ToolOptions::largestBrush);
    emit changed();
}

void Toolbox::growBrush(int direction) {
    setBrushSize(options_.brushSize + direction * std::max(1, options_.brushSize / 5));
}

} // namespace npc::ui
