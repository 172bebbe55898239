#include "ui/tools/brush_tool.hpp"

#include "ui/support/qt_images.hpp"

namespace npc::ui {

void BrushTool::begin(const ToolPoint& point) {
    const bool erasing = kind_ == Kind::Eraser || point.erase;
    painting_ = erasing ? noClass : document_.editor().activeClass();
    // Painting with a hidden class would look as if nothing happened.
    document_.changeView([this](ViewState& view) { view.overlay.hidden.erase(painting_); });
    document_.editor().beginStroke(erasing ? tr("Erase") : tr("Paint"));
    last_ = point.onPage;
    move(point);
}

void BrushTool::move(const ToolPoint& point) {
    LabelEditor& editor = document_.editor();
    editor.extendStroke(brushShape(last_, point.onPage, options_.brushSize, editor.labels().grid().bounds()),
                        painting_);
    last_ = point.onPage;
}

void BrushTool::end(const ToolPoint& point) {
    if (point.onPage != last_) {
        move(point);
    }
    document_.editor().endStroke();
}

void BrushTool::cancel() {
    document_.editor().cancelStroke();
}

QPainterPath BrushTool::outline(cv::Point2d pointer) const {
    QPainterPath path;
    if (options_.brushSize == 1) {
        path.addRect(std::floor(pointer.x), std::floor(pointer.y), 1, 1);
    } else {
        path.addEllipse(toQPoint(pointer), options_.brushSize / 2.0, options_.brushSize / 2.0);
    }
    return path;
}

} // namespace npc::ui
