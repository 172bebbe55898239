#pragma once

#include "core/export/report_data.hpp"
#include "core/pipeline/pipeline.hpp"
#include "core/view/layers.hpp"
#include "core/view/view_state.hpp"
#include "ui/charts/chart.hpp"

#include <QImage>

#include <variant>

// A report as a list of blocks, from which both the HTML page and the PDF are set. All text is plain.
namespace npc::ui {

struct ReportText {
    enum class Kind { Title, Heading, Lead, Body, Note, Code };

    Kind kind = Kind::Body;
    QString text;
};

struct ReportTable {
    QStringList header; ///< Empty for a list of names and values.
    std::vector<QStringList> rows;
    std::vector<bool> numeric;
    std::vector<QColor> swatches{}; ///< Before each row's first cell, if any.
};

struct ReportPictures {
    struct Figure {
        QImage image;
        QString caption;
        bool flat = false; ///< Of flat colours, which JPEG would smear.
    };
    std::vector<Figure> captioned;
};

using ReportBlock = std::variant<ReportText, ReportTable, ReportPictures, std::shared_ptr<const Chart>>;

struct ReportContent {
    QString title;
    std::vector<ReportBlock> blocks;

    ReportContent() = default;
    /// `further` stands after the findings.
    ReportContent(const ReportData& data, Pipeline& pipeline, const ViewState& view,
                  const ReportContent& further, const Job& job);

    void say(ReportText::Kind kind, const QString& text) { blocks.emplace_back(ReportText{kind, text}); }
    /// As HTML or PDF, by the extension. It warns of text that a PDF cannot show, and returns that warning.
    std::string write(const Path& file, Pipeline& pipeline, const Job& job);
};

ReportTable tableOf(const Table& table, bool withHeader = true);
/// The region, small enough for a report, and turned as the view is. Either map may be null.
QImage reportPictureOf(const Pipeline& pipeline, const ViewState& view, const Layers& layers,
                       const LabelMap* classes = nullptr, const LabelMap* labels = nullptr);

constexpr QSize reportChartSize(680, 250);

std::string reportHtml(const ReportContent& content);
std::string reportPdf(const ReportContent& content);

/// Throws unless the extension is that of a report.
void requireReportName(const Path& file);
/// Whether the format has pictures, and so needs the band and its segmentation.
bool isPictorialReport(const Path& file);
/// In the format that the extension names. It adds the findings that `project` has not dismissed.
/// Returns what ReportContent::write() does.
std::string writeReport(const Path& file, ReportData data, Pipeline& pipeline, const Project& project,
                        const Job& job);

} // namespace npc::ui
