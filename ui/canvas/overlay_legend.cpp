#include "ui/canvas/overlay_legend.hpp"

#include "ui/support/qt_images.hpp"

#include <QObject>
#include <QPainter>
#include <QPalette>

namespace npc::ui {

void drawOverlayLegend(QPainter& painter, OverlayMode mode, const QPalette& palette) {
    std::vector<std::pair<Colour, QString>> legend;
    if (mode == OverlayMode::Doubt) {
        legend = {{doubt::unseenColour, QObject::tr("Dark: a value that no stroke has hit")},
                  {doubt::closeCallColour, QObject::tr("Light: a close call between classes")}};
    } else if (mode == OverlayMode::Contradictions) {
        legend = {
            {doubt::contradictedColour, QObject::tr("Solid: painted as one class, segmented as another")}};
    }
    const int line = painter.fontMetrics().height() + 6;
    for (int row = 0; row < std::ssize(legend); ++row) {
        const QRect box(8, 8 + row * line,
                        painter.fontMetrics().horizontalAdvance(legend[row].second) + line + 10, line);
        painter.fillRect(box, palette.window());
        painter.fillRect(QRect(box.left() + 5, box.top() + 5, line - 10, line - 10),
                         toQColor(legend[row].first));
        painter.setPen(palette.color(QPalette::Text));
        painter.drawText(box.adjusted(line, 0, 0, 0), Qt::AlignVCenter, legend[row].second);
    }
}

} // namespace npc::ui
