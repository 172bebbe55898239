#pragma once

#include "core/analysis/analysis.hpp"
#include "core/labels/classes.hpp"
#include "ui/charts/chart.hpp"

namespace npc::ui {

/// Each class's histogram on one band, over a strip that shows which class wins each value.
class HistogramChart : public Chart {
    Q_DECLARE_TR_FUNCTIONS(HistogramChart)

public:
    /// `score` has at least one painted class.
    HistogramChart(QString bandName, std::shared_ptr<const BandScore> score, ClassList classes,
                   Unseen unseen);

    QString title() const override;
    void draw(QPainter& painter, const QRectF& box, const ChartStyle& style) const override;
    QString describe(QPointF point, const QRectF& box, const ChartStyle& style) const override;

private:
    Axes axesIn(const QRectF& box, const ChartStyle& style) const;
    double columnEdge(int column) const;

    QString bandName_;
    std::shared_ptr<const BandScore> score_;
    ClassList classes_;
    LookupTable table_;
    ValueRange range_;
    std::vector<std::vector<double>> percents_; ///< Of each class, in equal columns over range_.
};

} // namespace npc::ui
