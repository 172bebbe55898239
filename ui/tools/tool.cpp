#include "ui/tools/tool.hpp"

#include "ui/document/document.hpp"

namespace npc::ui {

cv::Rect Tool::page() const {
    return {{}, document_.size()};
}

Paint Tool::takePaint(bool erasing) const {
    const ClassId active = document_.editor().activeClass();
    if (!erasing) {
        document_.changeView([active](ViewState& view) {
            view.overlay.hidden.erase(active);
            view.overlay.showLabels = view.overlay.showLabels || !view.showsResult();
        });
    }
    return {erasing ? noClass : active,
            options_.protect ? std::optional(erasing ? active : noClass) : std::nullopt};
}

void Tool::paintAtOnce(const QString& name, const Shape& shape, const Paint& paint) const {
    LabelEditor& editor = document_.editor();
    editor.extendStroke(editor.beginStroke(name), shape, paint.id, paint.onlyOver);
    editor.endStroke();
}

} // namespace npc::ui
