#include "ui/charts/chart_files.hpp"

#include <QBuffer>
#include <QSvgGenerator>

namespace npc::ui {
namespace {

void drawOn(QPaintDevice& device, const Chart& chart, QSize size, bool titled) {
    const ChartStyle style = ChartStyle::forPrint();
    QPainter painter(&device);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.fillRect(QRect({}, size), style.paper);
    const int titleHeight = titled ? 26 : 0;
    if (titled) {
        QFont bold = style.font;
        bold.setBold(true);
        painter.setFont(bold);
        painter.setPen(style.text);
        painter.drawText(QRect(6, 0, size.width() - 12, titleHeight), Qt::AlignVCenter, chart.title());
    }
    chart.draw(painter, QRectF({}, size).adjusted(0, titleHeight, 0, 0), style);
}

} // namespace

QImage chartImage(const Chart& chart, QSize size, double scale, bool titled) {
    QImage image(size * scale, QImage::Format_ARGB32_Premultiplied);
    image.setDevicePixelRatio(scale);
    drawOn(image, chart, size, titled);
    image.setDevicePixelRatio(1);
    return image.convertToFormat(QImage::Format_RGB32);
}

std::string chartSvg(const Chart& chart, QSize size, bool titled) {
    QBuffer buffer;
    QSvgGenerator generator;
    generator.setOutputDevice(&buffer);
    generator.setViewBox(QRect({}, size));
    generator.setSize(size);
    // Qt writes the title into the file as it is.
    generator.setTitle(chart.title().toHtmlEscaped());
    generator.setDescription("NPC Studio");
    drawOn(generator, chart, size, titled);
    return buffer.data().toStdString();
}

std::string encoded(const QImage& image, const char* format) {
    QBuffer buffer;
    constexpr int jpegQuality = 90;
    image.save(&buffer, format, std::string_view(format) == "JPEG" ? jpegQuality : -1);
    return buffer.data().toStdString();
}

} // namespace npc::ui
