#pragma once

#include "ui/charts/chart.hpp"
#include "ui/support/worker.hpp"

#include <QImage>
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
    void changeEvent(QEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;

private:
    /// Draws what there is to show now, on any thread.
    std::function<QImage()> drawer() const;

    std::shared_ptr<const Chart> chart_;
    QString emptyText_;
    QImage picture_;
    Worker worker_{Worker::Priority::Background};
};

} // namespace npc::ui
