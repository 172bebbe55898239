#pragma once

#include "ui/canvas/canvas.hpp"
#include "ui/tools/toolbox.hpp"

class QGestureEvent;
class QKeyEvent;
class QSinglePointEvent;
class QWheelEvent;

namespace npc::ui {

/// Turns the pointer and the held keys into moves of the view and calls of the current tool.
class CanvasInput : public QObject {
    Q_OBJECT

public:
    CanvasInput(Canvas& canvas, Toolbox& toolbox);

signals:
    /// The page point under the pointer; empty when it leaves the canvas.
    void hovered(std::optional<cv::Point2d> onPage);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    bool pointerEvent(QEvent& event);
    bool keyEvent(QKeyEvent& event);
    void press(const QSinglePointEvent& event);
    void move(const QSinglePointEvent& event);
    void release(const QSinglePointEvent& event);
    void wheel(const QWheelEvent& event);
    void pinch(const QGestureEvent& event);
    void letGo();
    ToolPoint toolPoint(const QSinglePointEvent& event) const;
    bool wouldPan() const;
    void updateFeedback();

    Canvas& canvas_;
    Toolbox& toolbox_;
    std::optional<QPointF> pointer_;
    Qt::MouseButton heldButton_ = Qt::NoButton;
    Tool* working_ = nullptr; ///< The tool that got the press; null while panning.
    ToolPoint lastPoint_;
    bool spaceHeld_ = false;
    QPainterPath feedback_; ///< In widget coordinates.
};

} // namespace npc::ui
