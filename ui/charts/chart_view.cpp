#include "ui/charts/chart_view.hpp"

#include "ui/support/qt_text.hpp"

#include <QMouseEvent>
#include <QToolTip>

namespace npc::ui {

ChartView::ChartView() {
    setMouseTracking(true);
    setMinimumHeight(170);
}

void ChartView::setChart(std::shared_ptr<const Chart> chart, const QString& emptyText) {
    chart_ = std::move(chart);
    emptyText_ = emptyText;
    setAccessibleName(chart_ ? chart_->title() : emptyText);
    update();
}

void ChartView::paintEvent(QPaintEvent* /*event*/) {
    const ChartStyle style = ChartStyle::forScreen(palette(), font());
    QPainter painter(this);
    painter.fillRect(rect(), style.paper);
    painter.setRenderHint(QPainter::Antialiasing);
    if (chart_) {
        chart_->draw(painter, rect(), style);
    } else {
        painter.setPen(style.muted);
        painter.drawText(rect().adjusted(20, 0, -20, 0), Qt::AlignCenter | Qt::TextWordWrap, emptyText_);
    }
}

void ChartView::mouseMoveEvent(QMouseEvent* event) {
    const QString text =
        chart_ ? chart_->describe(event->position(), rect(), ChartStyle::forScreen(palette(), font()))
               : QString();
    QToolTip::showText(event->globalPosition().toPoint(), plainToolTip(text), this);
}

} // namespace npc::ui
