#include "ui/charts/chart_view.hpp"

#include "ui/support/qt_text.hpp"

#include <QMouseEvent>
#include <QToolTip>

namespace npc::ui {

ChartView::ChartView() {
    setMouseTracking(true);
    setMinimumHeight(170);
    setAttribute(Qt::WA_OpaquePaintEvent);
}

void ChartView::setChart(std::shared_ptr<const Chart> chart, const QString& emptyText) {
    chart_ = std::move(chart);
    emptyText_ = emptyText;
    setAccessibleName(chart_ ? chart_->title() : emptyText);
    worker_.queue([this, draw = drawer()](const Worker::Context&) {
        return [this, picture = draw()] {
            picture_ = picture;
            update();
        };
    });
}

std::function<QImage()> ChartView::drawer() const {
    return [chart = chart_, emptyText = emptyText_, style = ChartStyle::forScreen(palette(), font()),
            font = font(), box = rect(), density = devicePixelRatioF()] {
        QImage picture(box.size() * density, QImage::Format_RGB32);
        picture.setDevicePixelRatio(density);
        picture.fill(style.paper);
        QPainter painter(&picture);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setFont(font);
        if (chart) {
            chart->draw(painter, box, style);
        } else {
            painter.setPen(style.muted);
            painter.drawText(box.adjusted(20, 0, -20, 0), Qt::AlignCenter | Qt::TextWordWrap, emptyText);
        }
        painter.end();
        return picture;
    };
}

void ChartView::paintEvent(QPaintEvent* /*event*/) {
    if (picture_.size() != size() * devicePixelRatioF()) {
        picture_ = drawer()();
    }
    QPainter(this).drawImage(0, 0, picture_);
}

void ChartView::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange || event->type() == QEvent::FontChange) {
        setChart(chart_, emptyText_);
    }
    QWidget::changeEvent(event);
}

void ChartView::mouseMoveEvent(QMouseEvent* event) {
    const QString text =
        chart_ ? chart_->describe(event->position(), rect(), ChartStyle::forScreen(palette(), font()))
               : QString();
    QToolTip::showText(event->globalPosition().toPoint(), plainToolTip(text), this);
}

} // namespace npc::ui
