#pragma once

#include "core/contrast/value_summary.hpp"

#include <QCoreApplication>
#include <QPainter>

class QPalette;

namespace npc::ui {

struct ChartStyle {
    QColor paper;
    QColor text;
    QColor muted;
    QColor grid;
    QColor accent;
    QFont font;

    static ChartStyle forScreen(const QPalette& palette, QFont font);
    /// Black on white, whatever the theme.
    static ChartStyle forPrint();
};

/// A drawing of figures that are already worked out. The window, a file and the report show the same one.
class Chart {
public:
    virtual ~Chart() = default;

    virtual QString title() const = 0;
    virtual void draw(QPainter& painter, const QRectF& box, const ChartStyle& style) const = 0;
    /// The values at `point` in words; empty where there are none.
    virtual QString describe(QPointF point, const QRectF& box, const ChartStyle& style) const = 0;
};

struct LegendEntry {
    QString name;
    QColor colour;
};

/// The lines of a chart differ by their dashes too, not by colour alone.
QPen seriesPen(int series, const QColor& colour);

/// Two labelled axes with a legend above them, and the mapping from values to the area between.
class Axes {
public:
    struct Axis {
        ValueRange range;
        QString title;
        /// In place of numbers, where the axis counts named things from 0.
        QStringList names{};
    };

    /// `gap` is kept free between the area and the horizontal axis's numbers.
    Axes(const QRectF& box, const ChartStyle& style, Axis x, Axis y, std::vector<LegendEntry> legend = {},
         double gap = 0);

    const QRectF& area() const { return area_; }
    QPointF place(double x, double y) const;
    double xAt(QPointF point) const;
    void draw(QPainter& painter) const;

private:
    /// Returns the height that the legend takes. Without a painter it only measures.
    double layOutLegend(QPainter* painter) const;

    QRectF box_;
    const ChartStyle& style_;
    QFontMetricsF metrics_;
    Axis x_;
    Axis y_;
    std::vector<LegendEntry> legend_;
    double gap_;
    QRectF area_;
};

} // namespace npc::ui
