#include "ui/canvas/place_frame.hpp"

#include "ui/canvas/canvas.hpp"
#include "ui/support/qt_images.hpp"

#include <QPainter>

namespace npc::ui {

void goToPlace(Canvas& canvas, cv::Rect place) {
    const double zoom = std::min(8.0, Viewport::fitting(place.size(), canvas.viewport().screen).zoom / 3);
    canvas.centreOn(cv::Point2d(place.tl() + place.br()) / 2, zoom);
}

void drawPlaceFrame(QPainter& painter, const Canvas& canvas, cv::Rect place) {
    const QRectF frame = canvas.pageToWidget().mapRect(QRectF(toQRect(place))).adjusted(-8, -8, 8, 8);
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(Qt::black, 3));
    painter.drawRect(frame);
    painter.setPen(QPen(Qt::white, 1, Qt::DashLine));
    painter.drawRect(frame);
}

} // namespace npc::ui
