#pragma once

#include <QWidget>

namespace npc::ui {

class Canvas;
class Document;

/// The line between the page as captured and the cleaned one, to be dragged across the canvas.
class SwipeHandle : public QWidget {
    Q_OBJECT

public:
    SwipeHandle(Document& document, Canvas& canvas);

    /// To this share of the canvas's width.
    void moveTo(double share);
    double share() const { return share_; }

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override { mouseMoveEvent(event); }
    void mouseMoveEvent(QMouseEvent* event) override;

private:
    void place();
    void nameSides(QPainter& painter) const;

    Canvas& canvas_;
    QStringList names_;   ///< Of the two sides.
    double share_ = 0.25; ///< Of the canvas's width.
};

} // namespace npc::ui
