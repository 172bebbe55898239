#pragma once

#include "core/contrast/distributions.hpp"
#include "core/labels/classes.hpp"
#include "ui/charts/chart.hpp"

namespace npc::ui {

/// For each painted class, the share that the segmentation gives to each class.
class ConfusionChart : public Chart {
    Q_DECLARE_TR_FUNCTIONS(ConfusionChart)

public:
    ConfusionChart(QString bandName, const Distributions& distributions, const ClassList& classes);

    QString title() const override { return tr("Confusion matrix on %1").arg(bandName_); }
    void draw(QPainter& painter, const QRectF& box, const ChartStyle& style) const override;
    QString describe(QPointF point, const QRectF& box, const ChartStyle& style) const override;

private:
    QRectF cell(int row, int column, const QRectF& box, const ChartStyle& style) const;

    QString bandName_;
    QStringList names_;
    std::vector<std::vector<double>> shares_;
};

} // namespace npc::ui
