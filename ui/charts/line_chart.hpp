#pragma once

#include "ui/charts/chart.hpp"

#include <optional>

namespace npc::ui {

/// Values along the bands, each series with a shaded spread.
class LineChart : public Chart {
public:
    struct Value {
        double value = 0;
        std::optional<ValueRange> spread{};
    };

    struct Series {
        QString name;
        QColor
            colour; ///< Not valid for the style's own: its accent if there is a spread, else its text colour.
        std::vector<std::optional<Value>> values{}; ///< One for each position.
    };

    struct Position {
        double x = 0;
        QString name;
    };

    LineChart(QString title, Axes::Axis x, Axes::Axis y, std::vector<Position> positions,
              std::vector<Series> series);

    QString title() const override { return title_; }
    void draw(QPainter& painter, const QRectF& box, const ChartStyle& style) const override;
    QString describe(QPointF point, const QRectF& box, const ChartStyle& style) const override;

private:
    Axes axesIn(const QRectF& box, const ChartStyle& style) const;

    QString title_;
    Axes::Axis x_;
    Axes::Axis y_;
    std::vector<Position> positions_;
    std::vector<Series> series_;
};

} // namespace npc::ui
