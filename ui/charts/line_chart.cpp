#include "ui/charts/line_chart.hpp"

#include <QLocale>

namespace npc::ui {
namespace {

QColor colourOf(const LineChart::Series& series, const ChartStyle& style) {
    const bool spread =
        std::ranges::any_of(series.values, [](const auto& one) { return one && one->spread; });
    return series.colour.isValid() ? series.colour : spread ? style.accent : style.text;
}

} // namespace

LineChart::LineChart(QString title, Axes::Axis x, Axes::Axis y, std::vector<Position> positions,
                     std::vector<Series> series)
    : title_(std::move(title)), x_(std::move(x)), y_(std::move(y)), positions_(std::move(positions)),
      series_(std::move(series)) {}

Axes LineChart::axesIn(const QRectF& box, const ChartStyle& style) const {
    std::vector<LegendEntry> legend;
    legend.reserve(series_.size());
    for (const Series& series : series_) {
        legend.push_back({series.name, colourOf(series, style)});
    }
    return {box, style, x_, y_, legend};
}

void LineChart::draw(QPainter& painter, const QRectF& box, const ChartStyle& style) const {
    const Axes axes = axesIn(box, style);
    axes.draw(painter);
    painter.setClipRect(axes.area().adjusted(-4, -4, 4, 4));
    for (int index = 0; index < std::ssize(series_); ++index) {
        const QColor colour = colourOf(series_[index], style);
        QColor shade = colour;
        shade.setAlpha(55);
        QPolygonF line;
        QPolygonF spread;
        for (std::size_t i = 0; i < positions_.size(); ++i) {
            if (const auto& one = series_[index].values[i]) {
                line << axes.place(positions_[i].x, one->value);
                if (one->spread) {
                    spread.prepend(axes.place(positions_[i].x, one->spread->low));
                    spread.append(axes.place(positions_[i].x, one->spread->high));
                }
            }
        }
        // The outline makes the spread of a single band visible.
        painter.setPen(spread.size() == 2 ? QPen(shade, 6) : QPen(Qt::NoPen));
        painter.setBrush(shade);
        painter.drawPolygon(spread);
        painter.setPen(seriesPen(index, colour));
        painter.drawPolyline(line);
        painter.setPen(Qt::NoPen);
        painter.setBrush(colour);
        for (const QPointF& point : line.size() <= 60 ? line : QPolygonF()) {
            painter.drawEllipse(point, 2, 2);
        }
    }
    painter.setClipping(false);
}

QString LineChart::describe(QPointF point, const QRectF& box, const ChartStyle& style) const {
    const double x = axesIn(box, style).xAt(point);
    const auto nearest = std::ranges::min_element(
        positions_, {}, [x](const Position& position) { return std::abs(position.x - x); });
    if (nearest == positions_.end()) {
        return {};
    }
    const auto text = [this](double value) {
        return y_.range.width() > 100 ? QLocale().toString(value, 'f', 0) : QLocale().toString(value, 'g', 3);
    };
    QStringList lines{nearest->name};
    for (const Series& series : series_) {
        if (const auto& one = series.values[nearest - positions_.begin()]) {
            lines << series.name + ": " + text(one->value) +
                         (one->spread
                              ? QString(" (%1 – %2)").arg(text(one->spread->low), text(one->spread->high))
                              : QString());
        }
    }
    return lines.join('\n');
}

} // namespace npc::ui
