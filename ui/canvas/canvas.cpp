#include "ui/canvas/canvas.hpp"

#include "ui/support/qt_images.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/theme.hpp"

#include <QPaintEvent>
#include <QPainter>
#include <QScopedValueRollback>

namespace npc::ui {

Canvas::Canvas(Document& document, FrameRenderer::Role role)
    : document_(document), renderer_(document, role) {
    connect(&document, &Document::pageReplaced, this, [this] {
        if (isVisible()) {
            followCamera();
            update();
        }
    });
    // Which links the zoom of two canvases.
    connect(&document, &Document::cameraChanged, this, [this] {
        if (document_.camera() != camera_ && isVisible()) {
            followCamera();
        }
    });
    connect(&document, &Document::viewChanged, this, [this, turn = screenToWidget()]() mutable {
        if (std::exchange(turn, screenToWidget()) != screenToWidget() && isVisible()) {
            followCamera();
            update();
        }
    });
    setAccessibleName(tr("Page"));
    setAttribute(Qt::WA_OpaquePaintEvent);
    setFocusPolicy(Qt::StrongFocus);
    setMinimumSize(200, 200);

    zooming_.setDuration(110);
    zooming_.setEasingCurve(QEasingCurve::OutQuad);
    connect(&zooming_, &QVariantAnimation::valueChanged, this, [this](const QVariant& zoom) {
        if (zooming_.state() == QAbstractAnimation::Running) {
            zoomTo(zoom.toDouble(), zoomAnchor_);
        }
    });
    // A new frame is usually there in a few milliseconds. If the disk is slow, the old one is moved
    // meanwhile.
    frameOverdue_.setSingleShot(true);
    frameOverdue_.setInterval(40);
    connect(&frameOverdue_, &QTimer::timeout, this, qOverload<>(&QWidget::update));
    connect(&renderer_, &FrameRenderer::changed, this, [this](const QRect& area) {
        if (renderer_.pictureViewport() == viewport_) {
            frameOverdue_.stop();
            update(screenToWidget().mapRect(QRectF(area)).toAlignedRect());
        } else {
            update();
        }
    });
    connect(&document.bands(), &BandSet::failed, this, qOverload<>(&QWidget::update));
    connect(&document.bands().loader(), &Worker::busyChanged, this, qOverload<>(&QWidget::update));
}

QTransform Canvas::screenToWidget() const {
    // The screen is the widget as it would be if the view were neither turned nor mirrored.
    const ViewState& view = document_.view();
    const QTransform turn =
        QTransform().rotate(90 * view.quarterTurns) * QTransform::fromScale(view.mirrored ? -1 : 1, 1);
    const QRectF turned = turn.mapRect(QRectF(0, 0, screenSize().width, screenSize().height));
    return turn * QTransform::fromTranslate(-turned.left(), -turned.top()) *
           QTransform::fromScale(1 / devicePixelRatioF(), 1 / devicePixelRatioF());
}

QTransform Canvas::pageToWidget(const Viewport& viewport) const {
    return QTransform::fromTranslate(-viewport.origin.x, -viewport.origin.y) *
           QTransform::fromScale(viewport.zoom, viewport.zoom) * screenToWidget();
}

cv::Point2d Canvas::toPage(QPointF onWidget) const {
    return viewport_.toPage(toPoint(screenToWidget().inverted().map(onWidget)));
}

cv::Size Canvas::screenSize() const {
    const cv::Size size(cvCeil(width() * devicePixelRatioF()), cvCeil(height() * devicePixelRatioF()));
    return document_.view().quarterTurns % 2 == 0 ? size : cv::Size(size.height, size.width);
}

double Canvas::allowedZoom(double zoom) const {
    const double whole = Viewport::fitting(document_.size(), screenSize()).zoom;
    return std::clamp(zoom, std::min(whole / 4, 1.0), std::max(whole, 64.0));
}

void Canvas::setSwipe(int x) {
    swipe_ = x;
    update();
}

double Canvas::swipeShareOf(cv::Rect area) const {
    const QRectF shown = pageToWidget().mapRect(QRectF(toQRect(area)));
    return std::clamp((swipe_ - shown.left()) / std::max(1.0, shown.width()), 0.0, 1.0);
}

void Canvas::fit() {
    zooming_.stop();
    moveView(Viewport::fitting(document_.size(), screenSize()), true);
}

void Canvas::centreOn(cv::Point2d onPage, double zoom) {
    zooming_.stop();
    moveView(Viewport{screenSize(), zoom, {}}.centredOn(onPage, allowedZoom(zoom)));
}

void Canvas::panBy(QPointF widgetOffset) {
    Viewport moved = viewport_;
    // By whole pixels of the screen, so that the last frame can be shifted.
    const cv::Point2d wanted = (toPage(widgetOffset) - toPage({0, 0})) * viewport_.zoom + panOwed_;
    const cv::Point2d whole(std::round(wanted.x), std::round(wanted.y));
    panOwed_ = wanted - whole;
    moved.origin -= whole / viewport_.zoom;
    moveView(moved);
}

void Canvas::zoomBy(double factor, QPointF anchor) {
    zooming_.stop();
    zoomTo(viewport_.zoom * factor, anchor);
}

void Canvas::glideBy(double factor, QPointF anchor) {
    const double aim =
        zooming_.state() == QAbstractAnimation::Running ? zooming_.endValue().toDouble() : viewport_.zoom;
    zooming_.stop();
    zoomAnchor_ = anchor;
    zooming_.setStartValue(viewport_.zoom);
    zooming_.setEndValue(allowedZoom(aim * factor));
    zooming_.start();
}

void Canvas::zoomTo(double zoom, QPointF anchor) {
    const cv::Point2d onPage = toPage(anchor);
    moveView(viewport_.placing(onPage, viewport_.toScreen(onPage), allowedZoom(zoom)));
}

void Canvas::moveView(const Viewport& viewport, bool fitted) {

    viewport_ = viewport.keptOn(document_.size());
    renderer_.setViewport(viewport_);
    // Two canvases round the centre differently, so one that answered would set the other off again.
    camera_ = following_ ? document_.camera()
              : fitted   ? Camera()
                         : Camera{viewport_.centre(), viewport_.zoom};
    document_.setCamera(camera_);
    document_.classifier().setVisibleArea(viewport_.pageRect(viewport_.bounds()));
    if (!frameOverdue_.isActive()) {
        frameOverdue_.start();
    }
    emit viewportChanged();
}

void Canvas::followCamera() {
    const QScopedValueRollback following(following_, true);
    if (const Camera camera = document_.camera(); camera.zoom == 0) {
        fit();
    } else {
        centreOn(camera.centre, camera.zoom);
    }
}

void Canvas::resizeEvent(QResizeEvent* /*event*/) {
    followCamera();
}

void Canvas::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) {
        renderer_.restyle();
    }
    QWidget::changeEvent(event);
}

void Canvas::paintEvent(QPaintEvent* event) {
    // Moving to a screen of another density changes the pixels without any resize.
    if (viewport_.screen != screenSize()) {
        followCamera();
    }
    QPainter painter(this);
    const QImage picture = renderer_.picture();
    const Viewport& shown = renderer_.pictureViewport();
    if (picture.isNull() || shown != viewport_) {
        painter.fillRect(event->rect(), surroundColour());
    }
    if (picture.isNull()) {
        drawPlaceholder(painter);
    } else {
        painter.setTransform(screenToWidget());
        if (shown != viewport_) {
            painter.translate(toQPoint(viewport_.toScreen(shown.origin)));
            painter.scale(viewport_.zoom / shown.zoom, viewport_.zoom / shown.zoom);
        }
        painter.drawImage(0, 0, picture);
        const QTransform placed = painter.transform();
        painter.resetTransform();
        if (!renderer_.before().isNull()) {
            painter.save();
            painter.setClipRect(0, 0, renderer_.showsOnlyBefore() ? width() : swipe_, height());
            painter.setTransform(placed);
            painter.drawImage(0, 0, renderer_.before());
            painter.restore();
        }
    }
    for (const Decoration& decoration : decorations_) {
        painter.save();
        decoration(painter);
        painter.restore();
    }
    if (!busy() && !document_.scores().busy()) {
        document_.frameShown();
    }
    emit painted();
}

void Canvas::drawPlaceholder(QPainter& painter) {
    BandSet& bands = document_.bands();
    const int index = renderer_.band();
    if (bands.band(index)) {
        return;
    }
    const QString name = toQt(bands.source(index).name);
    const QString waiting = bands.loader().busy()
                                ? tr("Reading %1…")
                                : tr("%1 has not been read. Choose Bands ▸ Read Remaining Bands.");
    painter.setPen(palette().color(QPalette::Text));
    painter.drawText(rect().adjusted(40, 0, -40, 0), Qt::AlignCenter | Qt::TextWordWrap,
                     bands.failure(index).isEmpty() ? waiting.arg(name) : sentence(bands.failure(index)));
}

} // namespace npc::ui
