#include "ui/report/report_content.hpp"

#include <QBuffer>
#include <QFontDatabase>
#include <QPdfWriter>
#include <QTextLayout>

#include <numeric>

namespace npc::ui {
namespace {

/// Sets blocks onto A4 pages, in units of 1/96 inch. A heading stays with what follows it, and a table
/// repeats its header on each page.
class Typesetter {
public:
    Typesetter(QPdfWriter& writer, QString title)
        : writer_(writer), painter_(&writer), title_(std::move(title)) {
        painter_.setRenderHints(QPainter::Antialiasing | QPainter::SmoothPixmapTransform |
                                QPainter::LosslessImageRendering);
        drawFooter();
    }

    void set(const ReportText& block) {
        using enum ReportText::Kind;
        if (block.kind == Heading) {
            heading_ = block.text;
            return;
        }
        QFont font = fontOf(block.kind == Title  ? 22
                            : block.kind == Lead ? 14
                            : block.kind == Body ? 12
                                                 : 10,
                            block.kind == Title);
        if (block.kind == Code) {
            font.setFamilies({"DejaVu Sans Mono", "monospace"});
        }
        const auto layout = laidOut(block.text, font, width);
        for (int line = 0; line < layout->lineCount(); ++line) {
            const QTextLine one = layout->lineAt(line);
            makeRoom(one.height());
            painter_.setPen(block.kind == Note ? style_.muted : style_.text);
            one.draw(&painter_, QPointF(left, y_ - one.y()));
            y_ += one.height() + 1.5;
        }
        y_ += 8;
    }

    void set(const ReportTable& table) {
        const std::vector<double> widths = columnWidths(table);
        bool headerDue = !table.header.isEmpty();
        for (std::size_t row = 0; row < table.rows.size(); ++row) {
            const double height = setRow(table, table.rows[row], widths, false, {}, false);
            // A short table is not split at all.
            const double wanted =
                row == 0 ? (std::min<double>(static_cast<double>(table.rows.size()), 8) + 1) * 20 : 0;
            headerDue = (makeRoom(std::max(height, wanted)) || headerDue) && !table.header.isEmpty();
            if (std::exchange(headerDue, false)) {
                y_ += setRow(table, table.header, widths, true, {}, true);
            }
            y_ += setRow(table, table.rows[row], widths, false,
                         table.swatches.empty() ? QColor() : table.swatches[row], true);
        }
        y_ += 12;
    }

    void set(const ReportPictures& pictures) {
        constexpr double gap = 12;
        // Upright pages stand three abreast, wide ones two, and strips one below the other.
        const QSizeF shape = pictures.captioned.front().image.size();
        const std::size_t abreast = shape.width() > 2.2 * shape.height() ? 1
                                    : shape.width() > 0.8 * shape.height() || pictures.captioned.size() == 2
                                        ? 2
                                        : 3;
        const double slot = (width + gap) / static_cast<double>(abreast);
        const QSizeF size = shape.scaled(slot - gap,
                                         abreast == 1                                           ? 170
                                         : abreast == 2 && shape.width() > 0.8 * shape.height() ? 290
                                                                                                : 420,
                                         Qt::KeepAspectRatio);
        for (std::size_t first = 0; first < pictures.captioned.size(); first += abreast) {
            makeRoom(size.height() + 36);
            double captionHeight = 0;
            for (std::size_t i = first; i < std::min(first + abreast, pictures.captioned.size()); ++i) {
                const QPointF corner(left + slot * static_cast<double>(i - first), y_);
                painter_.drawImage(QRectF(corner, size), pictures.captioned[i].image);
                const auto caption = laidOut(pictures.captioned[i].caption, fontOf(10), slot - gap);
                painter_.setPen(style_.muted);
                caption->draw(&painter_, corner + QPointF(0, size.height() + 3));
                captionHeight = std::max(captionHeight, caption->boundingRect().height());
            }
            y_ += size.height() + captionHeight + gap;
        }
    }

    void set(const std::shared_ptr<const Chart>& chart) {
        makeRoom(reportChartSize.height() + 20);
        painter_.setPen(style_.text);
        laidOut(chart->title().left(90), fontOf(11, true), width)->draw(&painter_, QPointF(left, y_));
        painter_.save();
        chart->draw(painter_, QRectF(left, y_ + 16, width, reportChartSize.height()), style_);
        painter_.restore();
        y_ += reportChartSize.height() + 24;
    }

private:
    static constexpr double left = 57;
    static constexpr double width = 680;
    static constexpr double top = 60;
    static constexpr double bottom = 1055;
    static constexpr double cellGap = 12;

    QFont fontOf(int pixels, bool bold = false) const {
        QFont font = style_.font;
        font.setPixelSize(pixels);
        font.setBold(bold);
        font.setHintingPreference(QFont::PreferNoHinting);
        return font;
    }

    std::unique_ptr<QTextLayout> laidOut(QString text, const QFont& font, double room,
                                         Qt::Alignment alignment = Qt::AlignLeft) {
        auto layout = std::make_unique<QTextLayout>(text.replace('\n', QChar::LineSeparator), font, &writer_);
        QTextOption option(alignment);
        option.setWrapMode(QTextOption::WrapAtWordBoundaryOrAnywhere);
        option.setUseDesignMetrics(true);
        layout->setTextOption(option);
        layout->beginLayout();
        double y = 0;
        for (QTextLine line = layout->createLine(); line.isValid(); line = layout->createLine()) {
            line.setLineWidth(room);
            line.setPosition({0, y});
            y += line.height();
        }
        layout->endLayout();
        return layout;
    }

    /// Starts a new page if `height` and the waiting heading do not fit, and says whether it did.
    bool makeRoom(double height) {
        const bool turned = y_ + height + (heading_.isEmpty() ? 0 : 40) > bottom && y_ > top;
        if (turned) {
            writer_.newPage();
            y_ = top;
            drawFooter();
        }
        if (!heading_.isEmpty()) {
            const auto layout = laidOut(std::exchange(heading_, {}), fontOf(14, true), width);
            painter_.setPen(style_.accent);
            layout->draw(&painter_, QPointF(left, y_ + 6));
            y_ += layout->boundingRect().height() + 13;
        }
        return turned;
    }

    void drawFooter() {
        painter_.setPen(style_.muted);
        laidOut(title_.left(100).replace('\n', ' '), fontOf(9), width - 40)
            ->draw(&painter_, QPointF(left, bottom + 20));
        laidOut(QString::number(++pageNumber_), fontOf(9), width, Qt::AlignRight)
            ->draw(&painter_, QPointF(left, bottom + 20));
    }

    /// Each column's natural width; if that is too much, the widest give way.
    std::vector<double> columnWidths(const ReportTable& table) {
        std::vector<double> widths(table.numeric.size());
        const auto measure = [&](const QStringList& cells, bool bold) {
            const QFontMetricsF metrics(fontOf(10, bold), &writer_);
            std::ranges::transform(cells, widths, widths.begin(), [&](const QString& cell, double most) {
                return std::max(most, metrics.horizontalAdvance(cell) + cellGap + 4);
            });
        };
        measure(table.header, true);
        std::ranges::for_each(table.rows, [&](const QStringList& row) { measure(row, false); });
        widths[0] += table.swatches.empty() ? 0 : 16;
        for (double cap = width; std::accumulate(widths.begin(), widths.end(), 0.0) > width;) {
            cap *= 0.98;
            std::ranges::for_each(widths, [cap](double& one) { one = std::min(one, cap); });
        }
        return widths;
    }

    /// Returns the row's height.
    double setRow(const ReportTable& table, const QStringList& cells, const std::vector<double>& widths,
                  bool bold, const QColor& swatch, bool draw) {
        double x = left;
        double height = 0;
        for (int column = 0; column < cells.size(); x += widths[column++]) {
            const double indent = column == 0 && !table.swatches.empty() && !bold ? 16 : 0;
            // A row cannot be taller than a page; the other formats have such a text whole.
            constexpr int longest = 3500;
            const QString text =
                cells[column].size() > longest ? cells[column].left(longest) + "…" : cells[column];
            const auto layout =
                laidOut(text, fontOf(10, bold), std::max(6.0, widths[column] - cellGap - indent),
                        table.numeric[column] ? Qt::AlignRight : Qt::AlignLeft);
            height = std::max(height, layout->boundingRect().height() + 6);
            painter_.setPen(table.header.isEmpty() && column == 0 ? style_.muted : style_.text);
            if (draw) {
                layout->draw(&painter_, QPointF(x + indent, y_ + 3));
            }
        }
        if (draw && swatch.isValid()) {
            painter_.fillRect(QRectF(left, y_ + 4, 10, 10), swatch);
        }
        if (draw && !table.header.isEmpty()) {
            painter_.setPen(QPen(bold ? style_.muted : style_.grid, 0.6));
            painter_.drawLine(QPointF(left, y_ + height), QPointF(x - cellGap, y_ + height));
        }
        return height;
    }

    QPdfWriter& writer_;
    QPainter painter_;
    QString title_;
    ChartStyle style_ = ChartStyle::forPrint();
    QString heading_;
    double y_ = top;
    int pageNumber_ = 0;
};

} // namespace

std::string reportPdf(const ReportContent& content) {
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    QPdfWriter writer(&buffer);
    writer.setPageSize(QPageSize(QPageSize::A4));
    writer.setPageMargins({});
    writer.setResolution(96);
    writer.setTitle(content.title);
    writer.setCreator("NPC Studio");
    {
        Typesetter typesetter(writer, content.title);
        for (const ReportBlock& block : content.blocks) {
            std::visit([&](const auto& one) { typesetter.set(one); }, block);
        }
    }
    return buffer.data().toStdString();
}

} // namespace npc::ui
