#include "ui/canvas/canvas_input.hpp"

#include <QAbstractSpinBox>
#include <QApplication>
#include <QGesture>
#include <QKeyEvent>
#include <QLineEdit>
#include <QPainter>

namespace npc::ui {
namespace {

bool isTyping() {
    const QWidget* focus = QApplication::focusWidget();
    return qobject_cast<const QLineEdit*>(focus) != nullptr ||
           qobject_cast<const QAbstractSpinBox*>(focus) != nullptr;
}

} // namespace

CanvasInput::CanvasInput(Canvas& canvas, Toolbox& toolbox) : canvas_(canvas), toolbox_(toolbox) {
    canvas.setMouseTracking(true);
    canvas.setTabletTracking(true);
    canvas.grabGesture(Qt::PinchGesture);
    // Held keys must work wherever the focus is, so the whole application is watched.
    qApp->installEventFilter(this);
    connect(&toolbox, &Toolbox::changed, this, &CanvasInput::updateFeedback);
    connect(&canvas, &Canvas::viewportChanged, this, &CanvasInput::updateFeedback);
    // Dark under light shows on any page.
    canvas.addDecoration([this](QPainter& painter) {
        painter.setRenderHint(QPainter::Antialiasing);
        painter.strokePath(feedback_, QPen(QColor(0, 0, 0, 200), 3));
        painter.strokePath(feedback_, QPen(Qt::white, 1.2));
    });
    updateFeedback();
}

bool CanvasInput::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() == QEvent::KeyPress || event->type() == QEvent::KeyRelease) {
        return watched->isWidgetType() && static_cast<QWidget*>(watched)->window() == canvas_.window() &&
               keyEvent(static_cast<QKeyEvent&>(*event));
    }
    return watched == &canvas_ && pointerEvent(*event);
}

bool CanvasInput::pointerEvent(QEvent& event) {
    switch (event.type()) {
    case QEvent::MouseButtonDblClick:
        // The first click has set the polygon's last corner. For other tools, this is just one more press.
        if (toolbox_.tool() != nullptr && !wouldPan() && toolbox_.tool()->finish()) {
            break;
        }
        [[fallthrough]];
    case QEvent::MouseButtonPress:
    case QEvent::TabletPress:
        press(static_cast<QSinglePointEvent&>(event));
        break;
    case QEvent::MouseMove:
    case QEvent::TabletMove:
        move(static_cast<QSinglePointEvent&>(event));
        break;
    case QEvent::MouseButtonRelease:
    case QEvent::TabletRelease:
        release(static_cast<QSinglePointEvent&>(event));
        break;
    case QEvent::Wheel:
        wheel(static_cast<QWheelEvent&>(event));
        break;
    case QEvent::NativeGesture:
        if (const auto& gesture = static_cast<QNativeGestureEvent&>(event); working_ == nullptr) {
            canvas_.zoomBy(gesture.gestureType() == Qt::ZoomNativeGesture ? 1 + gesture.value() : 1,
                           gesture.position());
            canvas_.panBy(gesture.delta());
        }
        break;
    case QEvent::Gesture:
        pinch(static_cast<QGestureEvent&>(event));
        break;
    case QEvent::Leave:
        pointer_.reset();
        emit hovered(std::nullopt);
        break;
    case QEvent::WindowDeactivate:
        // The releases will go to another window.
        letGo();
        spaceHeld_ = false;
        canvas_.renderer().setOverlaysHidden(false);
        canvas_.renderer().setOtherShown(false);
        break;
    default:
        return false;
    }
    updateFeedback();
    event.accept();
    return event.isPointerEvent();
}

bool CanvasInput::keyEvent(QKeyEvent& event) {
    const bool down = event.type() == QEvent::KeyPress;
    if (down && (isTyping() || event.modifiers().testAnyFlags(Qt::ControlModifier | Qt::AltModifier))) {
        return false;
    }
    const bool ours = pointer_ || canvas_.hasFocus();
    const bool held = down || event.isAutoRepeat();
    if (event.key() == Qt::Key_H) {
        // Passed on, because a second canvas needs it too.
        canvas_.renderer().setOverlaysHidden(held && !isTyping());
        return false;
    }
    if (event.key() == Qt::Key_X) {
        canvas_.renderer().setOtherShown(held && !isTyping());
        return false;
    }
    if (!canvas_.isVisible()) {
        return false;
    }
    if (event.key() == Qt::Key_Space && (down ? ours : spaceHeld_)) {
        spaceHeld_ = held;
    } else if (event.key() == Qt::Key_Escape && down && ours) {
        toolbox_.cancel();
        working_ = nullptr;
        heldButton_ = Qt::NoButton;
    } else if ((event.key() == Qt::Key_Return || event.key() == Qt::Key_Enter) && down &&
               canvas_.hasFocus() && toolbox_.tool() != nullptr) {
        toolbox_.tool()->finish();
    } else if (down && canvas_.hasFocus() && event.key() >= Qt::Key_Left && event.key() <= Qt::Key_Down) {
        constexpr double step = 60;
        const auto towards = [&](Qt::Key back, Qt::Key forth) {
            return event.key() == back ? step : event.key() == forth ? -step : 0;
        };
        canvas_.panBy({towards(Qt::Key_Left, Qt::Key_Right), towards(Qt::Key_Up, Qt::Key_Down)});
    } else {
        return false;
    }
    updateFeedback();
    return true;
}

ToolPoint CanvasInput::toolPoint(const QSinglePointEvent& event) const {
    constexpr double nearbyOnScreen = 6;
    const bool pen = event.type() == QEvent::TabletPress || event.type() == QEvent::TabletMove;
    return {canvas_.toPage(event.position()),
            event.modifiers().testFlag(Qt::AltModifier) ||
                event.pointerType() == QPointingDevice::PointerType::Eraser,
            pen ? event.points().front().pressure() : 1,
            nearbyOnScreen * canvas_.devicePixelRatioF() / canvas_.viewport().zoom};
}

bool CanvasInput::wouldPan() const {
    return spaceHeld_ || toolbox_.tool() == nullptr;
}

void CanvasInput::press(const QSinglePointEvent& event) {
    if (heldButton_ != Qt::NoButton ||
        (event.button() != Qt::LeftButton && event.button() != Qt::MiddleButton)) {
        return;
    }
    canvas_.setFocus();
    pointer_ = event.position();
    heldButton_ = event.button();
    if (heldButton_ == Qt::LeftButton && !wouldPan()) {
        working_ = toolbox_.tool();
        lastPoint_ = toolPoint(event);
        working_->begin(lastPoint_);
    }
}

void CanvasInput::move(const QSinglePointEvent& event) {
    if (heldButton_ != Qt::NoButton && !event.buttons().testFlag(heldButton_)) {
        letGo();
    }
    const QPointF previous = pointer_.value_or(event.position());
    pointer_ = event.position();
    if (working_ != nullptr) {
        lastPoint_ = toolPoint(event);
        working_->move(lastPoint_);
    } else if (heldButton_ != Qt::NoButton) {
        canvas_.panBy(event.position() - previous);
    }
    emit hovered(canvas_.toPage(event.position()));
}

void CanvasInput::release(const QSinglePointEvent& event) {
    if (event.button() == heldButton_) {
        lastPoint_.onPage = canvas_.toPage(event.position());
        letGo();
    }
}

void CanvasInput::letGo() {
    heldButton_ = Qt::NoButton;
    if (Tool* tool = std::exchange(working_, nullptr)) {
        tool->end(lastPoint_);
    }
}

void CanvasInput::wheel(const QWheelEvent& event) {
    constexpr double notch = 120;
    // Mid-stroke, the page would slide away under the pen and the stroke would follow.
    if (working_ != nullptr) {
        return;
    }
    // On Wayland Qt may call a mouse a touchpad (QTBUG-112432), but fingers come in phases there. On X11 they
    // have none, and differ from a wheel in not moving by whole notches.
    const bool byNotches = event.pixelDelta().isNull() && event.angleDelta().manhattanLength() % 120 == 0;
    const bool twoFingers = event.phase() != Qt::NoScrollPhase ||
                            (event.deviceType() == QInputDevice::DeviceType::TouchPad && !byNotches &&
                             !QGuiApplication::platformName().startsWith("wayland"));
    if (twoFingers && !event.modifiers().testFlag(Qt::ControlModifier)) {
        canvas_.panBy(event.pixelDelta().isNull() ? event.angleDelta() / 2 : event.pixelDelta());
    } else {
        canvas_.glideBy(std::pow(2.0, event.angleDelta().y() / notch / 3), event.position());
    }
}

void CanvasInput::pinch(const QGestureEvent& event) {
    if (const auto* gesture = static_cast<const QPinchGesture*>(event.gesture(Qt::PinchGesture))) {
        // The first finger has come as a mouse press, and has begun a stroke that nobody wanted.
        if (Tool* tool = std::exchange(working_, nullptr)) {
            tool->cancel();
        }
        heldButton_ = Qt::NoButton;
        canvas_.zoomBy(gesture->scaleFactor(), canvas_.mapFromGlobal(gesture->centerPoint()));
        canvas_.panBy(gesture->state() == Qt::GestureUpdated
                          ? gesture->centerPoint() - gesture->lastCenterPoint()
                          : QPointF());
    }
}

void CanvasInput::updateFeedback() {
    const bool panning = heldButton_ != Qt::NoButton && working_ == nullptr;
    const Qt::CursorShape shape = panning      ? Qt::ClosedHandCursor
                                  : wouldPan() ? Qt::OpenHandCursor
                                               : Qt::CrossCursor;
    if (canvas_.cursor().shape() != shape) {
        canvas_.setCursor(shape);
    }
    QPainterPath path;
    if (pointer_ && shape == Qt::CrossCursor) {
        path = canvas_.pageToWidget().map(toolbox_.tool()->outline(canvas_.toPage(*pointer_)));
    }
    // An outline too small to see gets a ring around it.
    if (const QRectF bounds = path.boundingRect();
        !path.isEmpty() && std::max(bounds.width(), bounds.height()) < 5) {
        path.addEllipse(bounds.center(), 7, 7);
    }
    if (path == feedback_) {
        return;
    }
    for (const QPainterPath& one : {std::exchange(feedback_, path), path}) {
        if (!one.isEmpty()) {
            canvas_.update(one.boundingRect().toAlignedRect().adjusted(-3, -3, 3, 3));
        }
    }
}

} // namespace npc::ui
