#include "core/export/html_text.hpp"
#include "ui/charts/chart_files.hpp"
#include "ui/report/report_content.hpp"
#include "ui/support/theme.hpp"

#include <fmt/core.h>

namespace npc::ui {
namespace {

std::string escaped(const QString& text) {
    return htmlEscaped(text.toStdString());
}

std::string htmlOf(const ReportText& block) {
    constexpr std::array<std::pair<const char*, const char*>, 6> tags{{{"h1", "h1"},
                                                                       {"h2", "h2"},
                                                                       {"p class=\"lead\"", "p"},
                                                                       {"p", "p"},
                                                                       {"p class=\"note\"", "p"},
                                                                       {"pre", "pre"}}};
    const auto [open, close] = tags.at(static_cast<std::size_t>(block.kind));
    return fmt::format("<{}>{}</{}>\n", open, escaped(block.text), close);
}

std::string htmlOf(const ReportTable& table) {
    std::string html = table.header.isEmpty() ? "<table class=\"facts\">\n" : "<table>\n";
    const auto addRow = [&](const QStringList& cells, const char* tag, const QColor& swatch) {
        html += "<tr>";
        for (int column = 0; column < cells.size(); ++column) {
            const std::string mark =
                column == 0 && swatch.isValid()
                    ? fmt::format(R"(<i style="background: {}"></i>)", swatch.name().toStdString())
                    : "";
            html += fmt::format("<{0}{1}>{2}{3}</{0}>", tag, table.numeric[column] ? " class=\"number\"" : "",
                                mark, escaped(cells[column]));
        }
        html += "</tr>\n";
    };
    if (!table.header.isEmpty()) {
        addRow(table.header, "th", {});
    }
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
        addRow(table.rows[row], "td", table.swatches.empty() ? QColor() : table.swatches[row]);
    }
    return html + "</table>\n";
}

std::string htmlOf(const ReportPictures& pictures) {
    std::string html = "<div class=\"pictures\">\n";
    for (const auto& [image, caption, flat] : pictures.captioned) {
        html += fmt::format(
            "<figure><img alt=\"{0}\" src=\"{1}\"><figcaption>{0}</figcaption></figure>\n", escaped(caption),
            dataUri(flat ? "image/png" : "image/jpeg", encoded(image, flat ? "PNG" : "JPEG")));
    }
    return html + "</div>\n";
}

std::string htmlOf(const std::shared_ptr<const Chart>& chart) {
    return fmt::format("<img class=\"chart\" alt=\"{}\" src=\"{}\">\n", escaped(chart->title()),
                       dataUri("image/png", encoded(chartImage(*chart, reportChartSize, 2.5, true), "PNG")));
}

} // namespace

std::string reportHtml(const ReportContent& content) {
    std::string body;
    for (const ReportBlock& block : content.blocks) {
        body += std::visit([](const auto& one) { return htmlOf(one); }, block);
    }
    return htmlPage(content.title.toStdString(), resource("report.css").toStdString(), body);
}

} // namespace npc::ui
