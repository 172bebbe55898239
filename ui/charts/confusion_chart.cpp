#include "ui/charts/confusion_chart.hpp"

#include "core/contrast/potential_contrast.hpp"
#include "ui/support/qt_text.hpp"

#include <QLocale>

namespace npc::ui {

ConfusionChart::ConfusionChart(QString bandName, const Distributions& distributions, const ClassList& classes)
    : bandName_(std::move(bandName)), shares_(confusionMatrix(distributions)) {
    for (const Distribution& one : distributions) {
        names_ << toQt(classes.get(one.id).name);
    }
}

QRectF ConfusionChart::cell(int row, int column, const QRectF& box, const ChartStyle& style) const {
    const double line = QFontMetricsF(style.font).height();
    const QRectF area = box.adjusted(line + box.width() / 4, 2 * line + 8, -6, -6);
    const QSizeF size = area.size() / static_cast<double>(names_.size());
    return {area.topLeft() + QPointF(column * size.width(), row * size.height()), size};
}

void ConfusionChart::draw(QPainter& painter, const QRectF& box, const ChartStyle& style) const {
    const QFontMetricsF metrics(style.font);
    const double line = metrics.height();
    const auto write = [&](const QRectF& place, int alignment, const QString& text, const QColor& colour) {
        if (place.height() >= line * 0.8) {
            painter.setPen(colour);
            painter.drawText(place, alignment | Qt::AlignVCenter | Qt::TextSingleLine,
                             metrics.elidedText(text, Qt::ElideRight, place.width() - 2));
        }
    };
    painter.setFont(style.font);
    const int count = static_cast<int>(names_.size());
    const QRectF area = cell(0, 0, box, style) | cell(count - 1, count - 1, box, style);
    write({area.left(), box.top() + 3, area.width(), line}, Qt::AlignHCenter,
          tr("Segmented as (% of the class)"), style.muted);
    for (int row = 0; row < count; ++row) {
        const QRectF diagonal = cell(row, row, box, style);
        write({diagonal.left(), area.top() - line - 2, diagonal.width(), line}, Qt::AlignHCenter, names_[row],
              style.text);
        write({box.left() + line + 4, diagonal.top(), area.left() - box.left() - line - 9, diagonal.height()},
              Qt::AlignRight, names_[row], style.text);
        for (int column = 0; column < count; ++column) {
            QColor shade = style.accent;
            shade.setAlphaF(static_cast<float>(0.05 + 0.45 * std::sqrt(shares_[row][column])));
            painter.fillRect(cell(row, column, box, style).adjusted(0.5, 0.5, -0.5, -0.5), shade);
            write(cell(row, column, box, style), Qt::AlignHCenter,
                  QLocale().toString(100 * shares_[row][column], 'f', 1), style.text);
        }
    }
    painter.save();
    painter.translate(box.left() + 2, area.center().y());
    painter.rotate(-90);
    write({-area.height() / 2, 0, area.height(), line}, Qt::AlignHCenter, tr("Painted as"), style.muted);
    painter.restore();
}

QString ConfusionChart::describe(QPointF point, const QRectF& box, const ChartStyle& style) const {
    const QRectF first = cell(0, 0, box, style);
    const int row = static_cast<int>(std::floor((point.y() - first.top()) / first.height()));
    const int column = static_cast<int>(std::floor((point.x() - first.left()) / first.width()));
    if (std::min(row, column) < 0 || std::max(row, column) >= names_.size()) {
        return {};
    }
    return tr("%1% of what is painted as %2 goes to %3")
        .arg(QLocale().toString(100 * shares_[row][column], 'f', 2), names_[row], names_[column]);
}

} // namespace npc::ui
