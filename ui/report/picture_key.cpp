#include "ui/report/picture_key.hpp"

#include "ui/support/qt_images.hpp"
#include "ui/support/qt_text.hpp"

#include <QGuiApplication>
#include <QPainter>

#include <opencv2/imgproc.hpp>

namespace npc::ui {

StreamedImage withKey(StreamedImage image, const std::vector<KeyLine>& legend, bool scaleBar) {
    const int lines = static_cast<int>(legend.size());
    const double perInch = image.pixelsPerInch.value_or(0);
    const bool scaled = scaleBar && image.hasScale;
    if ((!scaled && lines == 0) || CV_MAT_DEPTH(image.type) > CV_16U) {
        return image;
    }
    const int line = std::clamp(
        std::min(std::max(image.size.width, image.size.height) / 40, image.size.height / (lines + 4)), 12,
        240);
    QFont font = QGuiApplication::font();
    font.setPixelSize(line * 7 / 10);
    const QFontMetrics metrics(font);

    const double perMillimetre = scaled ? perInch / 25.4 : 1;
    const double rough = image.size.width / 6.0 / perMillimetre;
    const double power = std::pow(10, std::floor(std::log10(rough)));
    const double millimetres = power * (rough >= 5 * power ? 5 : rough >= 2 * power ? 2 : 1);
    const int barLength = scaled ? cvRound(millimetres * perMillimetre) : 0;
    const QString barText = QGuiApplication::translate("units", "%1 mm").arg(valueText(millimetres));
    int widest = scaled ? std::max(barLength, metrics.horizontalAdvance(barText)) : 0;
    for (const KeyLine& one : legend) {
        widest = std::max(widest, line + metrics.horizontalAdvance(toQt(one.text)));
    }
    QImage key(std::min(widest + line, image.size.width),
               line * lines + (scaled ? line * 3 / 2 : 0) + line * 2 / 3, QImage::Format_RGB888);
    key.fill(Qt::white);
    QPainter painter(&key);
    painter.setFont(font);
    QPoint at(line / 2, line / 3);
    for (const KeyLine& one : legend) {
        if (one.colour) {
            painter.fillRect(at.x(), at.y() + line / 6, line * 2 / 3, line * 2 / 3, toQColor(*one.colour));
        }
        painter.drawText(QRect(at.x() + (one.colour ? line : 0), at.y(), widest, line),
                         Qt::AlignVCenter | Qt::TextSingleLine, toQt(one.text));
        at.ry() += line;
    }
    if (scaled) {
        painter.drawText(QRect(at, QSize(widest, line)), Qt::AlignVCenter, barText);
        painter.fillRect(at.x(), at.y() + line * 11 / 10, barLength, line / 4, Qt::black);
    }
    painter.end();

    cv::Mat pixels = cv::Mat(key.height(), key.width(), CV_8UC3, key.bits(), key.bytesPerLine()).clone();
    if (CV_MAT_CN(image.type) == 1) {
        cv::cvtColor(pixels, pixels, cv::COLOR_RGB2GRAY);
    }
    pixels.convertTo(pixels, image.type, CV_MAT_DEPTH(image.type) == CV_16U ? 257 : 1);
    const cv::Rect place(0, image.size.height - pixels.rows, pixels.cols, pixels.rows);
    image.pixels = [below = image.pixels, pixels, place](cv::Rect area) {
        cv::Mat tile = below(area).clone();
        if (const cv::Rect shared = area & place; !shared.empty()) {
            pixels(shared - place.tl()).copyTo(tile(shared - area.tl()));
        }
        return tile;
    };
    return image;
}

} // namespace npc::ui
