#include "ui/charts/chart.hpp"

#include "ui/support/qt_text.hpp"

#include <QGuiApplication>
#include <QPalette>

namespace npc::ui {
namespace {

/// Round values, about `count` of them.
std::vector<double> ticksIn(ValueRange range, double count) {
    const double rough = range.width() / std::max(count, 1.5);
    const double power = std::pow(10, std::floor(std::log10(rough)));
    const double step = power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
    std::vector<double> ticks;
    for (int i = 0; std::isfinite(step) && step > 0 && i < 40; ++i) {
        const double tick = (std::ceil(range.low / step - 1e-9) + i) * step;
        if (tick <= range.high + step * 1e-9) {
            ticks.push_back(tick + 0.0);
        }
    }
    return ticks;
}

Axes::Axis widened(Axes::Axis axis) {
    if (!(axis.range.width() > 0)) {
        axis.range = {axis.range.low - 0.5, axis.range.low + 0.5};
    }
    return axis;
}

} // namespace

ChartStyle ChartStyle::forScreen(const QPalette& palette, QFont font) {
    font.setPointSizeF(font.pointSizeF() * 0.85);
    return {palette.color(QPalette::Base),
            palette.color(QPalette::Text),
            palette.color(QPalette::PlaceholderText),
            palette.color(QPalette::Mid),
            palette.color(QPalette::Link),
            font};
}

ChartStyle ChartStyle::forPrint() {
    QFont font = QGuiApplication::font();
    font.setPixelSize(12);
    return {Qt::white, QColor(0x1c1c1c), QColor(0x555555), QColor(0xdddddd), QColor(0x1c5cb0), font};
}

QPen seriesPen(int series, const QColor& colour) {
    constexpr std::array dashes{Qt::SolidLine, Qt::DashLine, Qt::DotLine, Qt::DashDotLine,
                                Qt::DashDotDotLine};
    return {colour, 1.4, dashes[series % dashes.size()]};
}

Axes::Axes(const QRectF& box, const ChartStyle& style, Axis x, Axis y, std::vector<LegendEntry> legend,
           double gap)
    : box_(box), style_(style), metrics_(style.font), x_(widened(std::move(x))), y_(widened(std::move(y))),
      legend_(std::move(legend)), gap_(gap) {
    const double line = metrics_.height();
    area_ = box.adjusted(0, layOutLegend(nullptr) + line * 0.7, -line, -2 * line - gap - 6);
    double widest = 0;
    for (const double tick : ticksIn(y_.range, area_.height() / (2 * line))) {
        widest = std::max(widest, metrics_.horizontalAdvance(valueText(tick)));
    }
    area_.setLeft(box.left() + line + widest + 9);
}

QPointF Axes::place(double x, double y) const {
    return {area_.left() + (x - x_.range.low) / x_.range.width() * area_.width(),
            area_.bottom() - (y - y_.range.low) / y_.range.width() * area_.height()};
}

double Axes::xAt(QPointF point) const {
    return x_.range.low + (point.x() - area_.left()) / area_.width() * x_.range.width();
}

double Axes::layOutLegend(QPainter* painter) const {
    constexpr double sample = 18;
    constexpr int mostLines = 3;
    const double line = metrics_.height();
    QPointF at(box_.left() + 6, box_.top() + 3);
    int lines = legend_.empty() ? 0 : 1;
    for (int series = 0; series < std::ssize(legend_); ++series) {
        const QString name = metrics_.elidedText(legend_[series].name, Qt::ElideRight, box_.width() / 2);
        const double width = sample + 4 + metrics_.horizontalAdvance(name);
        if (at.x() + width > box_.right()) {
            if (lines == mostLines) {
                break;
            }
            at = {box_.left() + 6, at.y() + line};
            ++lines;
        }
        if (painter != nullptr) {
            painter->setPen(seriesPen(series, legend_[series].colour));
            painter->drawLine(at + QPointF(0, line / 2), at + QPointF(sample, line / 2));
            painter->setPen(style_.text);
            painter->drawText(at + QPointF(sample + 4, metrics_.ascent()), name);
        }
        at.rx() += width + 9;
    }
    return lines * line + 3;
}

void Axes::draw(QPainter& painter) const {
    const double line = metrics_.height();
    painter.setFont(style_.font);
    layOutLegend(&painter);
    for (const double tick : ticksIn(y_.range, area_.height() / (2 * line))) {
        const double y = place(0, tick).y();
        painter.setPen(QPen(style_.grid, 0.7));
        painter.drawLine(QPointF(area_.left(), y), QPointF(area_.right(), y));
        painter.setPen(style_.muted);
        painter.drawText(QRectF(box_.left(), y - line / 2, area_.left() - box_.left() - 4, line),
                         Qt::AlignRight, valueText(tick));
    }
    const double slot = 4.5 * line;
    const double base = area_.bottom() + gap_;
    painter.setPen(QPen(style_.muted, 0.7));
    for (const double tick :
         ticksIn(x_.range, std::min(area_.width() / slot, x_.names.isEmpty() ? 99 : x_.range.width()))) {
        const double x = place(tick, 0).x();
        const QString text = x_.names.isEmpty() ? valueText(tick) : x_.names.value(std::lround(tick));
        painter.drawLine(QPointF(x, base), QPointF(x, base + 3));
        painter.drawText(QRectF(x - slot / 2, base + 3, slot, line), Qt::AlignCenter,
                         metrics_.elidedText(text, Qt::ElideLeft, slot - 4));
    }
    painter.drawText(QRectF(box_.left(), base + 3 + line, box_.width(), line), Qt::AlignCenter,
                     metrics_.elidedText(x_.title, Qt::ElideRight, box_.width() - 8));
    painter.save();
    painter.translate(box_.left() + 2, area_.center().y());
    painter.rotate(-90);
    painter.drawText(QRectF(-box_.height(), 0, 2 * box_.height(), line), Qt::AlignCenter, y_.title);
    painter.restore();
}

} // namespace npc::ui
