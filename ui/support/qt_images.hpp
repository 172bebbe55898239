#pragma once

#include "core/labels/classes.hpp"

#include <QColor>
#include <QImage>

#include <opencv2/core/mat.hpp>

namespace npc::ui {

/// A copy of an image of greys (CV_8UC1), of red, green and blue (CV_8UC3), or of 0xffRRGGBB words.
QImage toImage(const cv::Mat& pixels);

inline QColor toQColor(Colour colour) {
    return QColor::fromRgb(colour);
}

inline Colour toColour(const QColor& colour) {
    return colour.rgb() & 0xffffff;
}

inline QRect toQRect(cv::Rect rect) {
    return {rect.x, rect.y, rect.width, rect.height};
}

inline QPointF toQPoint(cv::Point2d point) {
    return {point.x, point.y};
}

inline cv::Point2d toPoint(QPointF point) {
    return {point.x(), point.y()};
}

} // namespace npc::ui
