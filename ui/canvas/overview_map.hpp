#pragma once

#include "ui/canvas/canvas.hpp"

namespace npc::ui {

/// The whole page in a corner of the canvas while only a part is in view. A click or drag moves there.
class OverviewMap : public QWidget {
    Q_OBJECT

public:
    OverviewMap(Document& document, Canvas& canvas);

    /// Checked while the map may show.
    QAction* action() const { return allowed_; }

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override { mouseMoveEvent(event); }
    void mouseMoveEvent(QMouseEvent* event) override;

private:
    QRectF pageOnCanvas() const;
    QTransform pageToMap() const;
    void follow();
    const QImage& backdrop();

    Document& document_;
    Canvas& canvas_;
    QAction* allowed_;
    QImage backdrop_;
    std::tuple<qint64, QSize, int, bool> backdropOf_; ///< The thumbnail, the size, the turns and mirroring.
};

} // namespace npc::ui
