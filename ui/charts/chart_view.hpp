#pragma once

#include "ui/charts/chart.hpp"

#include <QWidget>

#include <memory>

namespace npc::ui {

/// Shows a Chart, with its values under the pointer.
class ChartView : public QWidget {
    Q_OBJECT

public:
    ChartView();

    /// Without a chart, `emptyText` says what to do to get one.
    void setChart(std::shared_ptr<const Chart> chart, const QString& emptyText);
    const std::shared_ptr<const Chart>& chart() const { return chart_; }

protected:
    void paintEvent(QPaintEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;

private:
    std::shared_ptr<const Chart> chart_;
    QString emptyText_;
};

} // namespace npc::ui
