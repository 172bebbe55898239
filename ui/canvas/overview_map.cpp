#include "ui/canvas/overview_map.hpp"

#include "ui/support/qt_images.hpp"

#include <QAction>
#include <QMouseEvent>
#include <QPainter>
#include <QSettings>

namespace npc::ui {

OverviewMap::OverviewMap(Document& document, Canvas& canvas)
    : QWidget(&canvas), document_(document), canvas_(canvas),
      allowed_(new QAction(tr("Overview Ma&p"), this)) {
    static constexpr const char* key = "layout/map";
    allowed_->setCheckable(true);
    allowed_->setChecked(QSettings().value(key, true).toBool());
    connect(allowed_, &QAction::toggled, this, [this](bool allowed) {
        QSettings().setValue(key, allowed);
        follow();
    });
    setAccessibleName(tr("Overview map"));
    setCursor(Qt::PointingHandCursor);
    setAttribute(Qt::WA_OpaquePaintEvent);
    // A click on the map must not reach the page below it.
    setAttribute(Qt::WA_NoMousePropagation);
    connect(&canvas, &Canvas::viewportChanged, this, &OverviewMap::follow);
    connect(&document, &Document::choicesChanged, this, qOverload<>(&QWidget::update));
    connect(&document.bands(), &BandSet::arrived, this, [this] { update(); });
    // After the page and not before it, which would keep the page waiting.
    connect(&canvas, &Canvas::painted, this, [this, drawn = Viewport()]() mutable {
        if (std::exchange(drawn, canvas_.viewport()) != canvas_.viewport()) {
            update();
        }
    });
    hide();
}

QRectF OverviewMap::pageOnCanvas() const {
    return canvas_.pageToWidget().mapRect(QRectF(0, 0, document_.size().width, document_.size().height));
}

QTransform OverviewMap::pageToMap() const {
    // By way of the canvas, so that the map is turned and mirrored with it.
    const QRectF page = pageOnCanvas();
    return canvas_.pageToWidget() * QTransform::fromTranslate(-page.left(), -page.top()) *
           QTransform::fromScale(width() / page.width(), height() / page.height());
}

void OverviewMap::follow() {
    constexpr int margin = 10;
    const QRectF page = pageOnCanvas();
    const QSize size = page.size().scaled(130, 130, Qt::KeepAspectRatio).toSize().expandedTo({16, 16});
    setGeometry(canvas_.width() - size.width() - margin, canvas_.height() - size.height() - margin,
                size.width(), size.height());
    setVisible(allowed_->isChecked() &&
               (page.width() > 1.2 * canvas_.width() || page.height() > 1.2 * canvas_.height()));
}

const QImage& OverviewMap::backdrop() {
    const QImage& thumbnail = document_.bands().thumbnail(document_.shownBand());
    const QSize pixels = size() * devicePixelRatioF();
    const std::tuple wanted(thumbnail.cacheKey(), pixels, document_.view().quarterTurns,
                            document_.view().mirrored);
    if (std::exchange(backdropOf_, wanted) != wanted) {
        backdrop_ = QImage(pixels, QImage::Format_RGB32);
        backdrop_.setDevicePixelRatio(devicePixelRatioF());
        backdrop_.fill(palette().color(QPalette::Mid));
        QPainter painter(&backdrop_);
        painter.setRenderHint(QPainter::SmoothPixmapTransform);
        painter.setTransform(pageToMap());
        painter.drawImage(QRectF(0, 0, document_.size().width, document_.size().height), thumbnail);
    }
    return backdrop_;
}

void OverviewMap::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.drawImage(0, 0, backdrop());
    const QRectF inView = (canvas_.pageToWidget().inverted() * pageToMap()).mapRect(QRectF(canvas_.rect()));
    painter.setPen(QPen(Qt::white, 3));
    painter.drawRect(inView);
    painter.setPen(QPen(palette().highlight(), 2));
    painter.drawRect(inView);
    painter.setPen(Qt::black);
    painter.drawRect(rect().adjusted(0, 0, -1, -1));
}

void OverviewMap::mouseMoveEvent(QMouseEvent* event) {
    canvas_.centreOn(toPoint(pageToMap().inverted().map(event->position())), canvas_.viewport().zoom);
}

} // namespace npc::ui
