#include "ui/canvas/overlay_legend.hpp"

#include "core/support/translation.hpp"
#include "ui/document/document.hpp"
#include "ui/support/qt_images.hpp"
#include "ui/support/qt_text.hpp"

#include <QObject>
#include <QPainter>
#include <QPalette>

namespace npc::ui {

void drawOverlayLegend(QPainter& painter, Document& document, const QPalette& palette) {
    std::vector<KeyLine> legend = document.picture().picture().key;
    const OverlayMode mode = document.view().overlay.mode;
    if (mode == OverlayMode::Doubt) {
        legend.push_back({doubt::unseenColour, translated("Dark: a value that no stroke has hit")});
        legend.push_back({doubt::closeCallColour, translated("Light: a close call between classes")});
    } else if (mode == OverlayMode::Contradictions) {
        legend.push_back(
            {doubt::contradictedColour, translated("Solid: painted as one class, segmented as another")});
    }
    if (const LabelEditor& editor = document.editor(); editor.isRetouching()) {
        const LabelClass active = editor.classes().get(editor.activeClass());
        legend.push_back(
            {active.colour, formatted("Retouching: what you mark is {}. T ends it.", active.name)});
    }
    const int line = painter.fontMetrics().height() + 6;
    for (int row = 0; const auto& [colour, text] : legend) {
        const int indent = colour ? line : 6;
        const QRect box(8, 8 + row++ * line,
                        painter.fontMetrics().horizontalAdvance(toQt(text)) + indent + 10, line);
        painter.fillRect(box, palette.window());
        if (colour) {
            painter.setPen(palette.color(QPalette::Text));
            painter.setBrush(toQColor(*colour));
            painter.drawRect(box.left() + 5, box.top() + 5, line - 10, line - 10);
        }
        painter.setPen(palette.color(QPalette::Text));
        painter.drawText(box.adjusted(indent, 0, 0, 0), Qt::AlignVCenter | Qt::TextSingleLine, toQt(text));
    }
}

} // namespace npc::ui
