#include "ui/support/qt_images.hpp"

namespace npc::ui {

QImage toImage(const cv::Mat& pixels) {
    const QImage::Format format = pixels.channels() == 1   ? QImage::Format_Grayscale8
                                  : pixels.channels() == 3 ? QImage::Format_RGB888
                                                           : QImage::Format_RGB32;
    return QImage(pixels.data, pixels.cols, pixels.rows, static_cast<qsizetype>(pixels.step), format).copy();
}

} // namespace npc::ui
