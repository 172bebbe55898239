#include "ui/report/comparison_report.hpp"

#include "core/export/workbook.hpp"
#include "core/pipeline/pictures.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/translation.hpp"
#include "core/support/version.hpp"
#include "core/view/overview.hpp"
#include "ui/support/qt_images.hpp"
#include "ui/support/qt_text.hpp"

#include <QCoreApplication>
#include <QDate>

namespace npc::ui {
namespace {

class ComparisonWords {
    Q_DECLARE_TR_FUNCTIONS(Report)
};

/// A close look at a change: before on the left, and after on the right.
QImage closeUpOf(cv::Rect box, const Picture& picture, cv::Size page) {
    const int side = std::max({box.width, box.height, 40}) * 2;
    const cv::Rect area = withMargin({(box.tl() + box.br()) / 2, cv::Size()}, side / 2) & cv::Rect({}, page);
    const auto half = [&](const Layers& layers) {
        return overviewOf(layers, area, {300, 300}, {}, OverlayMode::Off, nullptr, nullptr);
    };
    const cv::Mat before = half(picture.before);
    cv::Mat both;
    cv::hconcat(std::vector{before, cv::Mat(before.rows, 1 + before.cols / 50, CV_8UC3, cv::Scalar::all(255)),
                            half(picture.layers)},
                both);
    return toImage(both).scaledToWidth(600, Qt::SmoothTransformation);
}

} // namespace

void addComparison(ReportContent& content, const ComparisonSheet& sheet, Pipeline& pipeline,
                   const ViewState& view) {
    using enum ReportText::Kind;
    const int band = pipeline.canScore() || !pipeline.method().band.empty() ? pipeline.chosenBand() : 0;
    const auto looking = [&](Look look) {
        ViewState plain;
        plain.look = look;
        return pictureOf(pipeline, plain, band);
    };
    const Picture both = looking(Look::Later);
    content.say(Lead, toQt(sheet.summary));
    content.blocks.emplace_back(ReportPictures{
        {{reportPictureOf(pipeline, view, both.before), ComparisonWords::tr("Before")},
         {reportPictureOf(pipeline, view, both.layers), ComparisonWords::tr("After, aligned")}}});
    content.blocks.emplace_back(
        ReportPictures{{{reportPictureOf(pipeline, view, looking(Look::Changes).layers),
                         ComparisonWords::tr("The change map. Orange became darker, blue lighter, and pink "
                                             "another colour. Grey was not compared.")}}});
    constexpr std::size_t mostListed = 200;
    if (Table table = sheet.changeTable(); !table.rows.empty()) {
        const std::size_t count = table.rows.size();
        table.rows.resize(std::min(count, mostListed));
        content.blocks.emplace_back(tableOf(table));
        if (count > mostListed) {
            content.say(Note, ComparisonWords::tr(
                                  "%1 more are not listed here. The report as a spreadsheet has them all.")
                                  .arg(count - mostListed));
        }
    }
    constexpr std::size_t mostCloseUps = 6;
    ReportPictures row;
    for (std::size_t i = 0, count = std::min(sheet.changes.size(), mostCloseUps); i < count; ++i) {
        row.captioned.push_back({closeUpOf(sheet.changes[i].change.box, both, pipeline.page().source.size()),
                                 ComparisonWords::tr("Change %1, before and after").arg(i + 1)});
        if (row.captioned.size() == 2 || i + 1 == count) {
            content.blocks.emplace_back(std::exchange(row, {}));
        }
    }
    for (const std::string& text : sheet.onLegibility) {
        content.say(Body, toQt(text));
    }
    if (!sheet.bands.empty()) {
        content.blocks.emplace_back(tableOf(sheet.npcTable()));
        content.blocks.emplace_back(tableOf(sheet.contrastTable()));
        content.say(Note, ComparisonWords::tr(
                              "NPC says what can still be recovered, and does not fall when clear ink only "
                              "fades. The contrast does: it is the share of the ground's light that a class "
                              "lacks. Each difference is given as a 95% interval."));
    }
    content.say(Note, toQt(sheet.alignment));
    for (const Finding& finding : sheet.outOfLine) {
        content.say(Body, toQt(placeText(finding) + ": " + finding.message));
    }
    for (const std::string& text : sheet.limits) {
        content.say(Body, toQt(text));
    }
    for (const std::string& text : comparisonOf(pipeline)->warnings) {
        content.say(Body, sentence(toQt(text)));
    }
}

std::string writeComparisonReport(const Path& file, Pipeline& pipeline, const Project& project,
                                  const Job& job) {
    requireReportName(file);
    const ComparisonSheet sheet(pipeline, {});
    const PageSource& page = pipeline.page().source;
    std::vector<FileRecord> files;
    for (const auto& some : {page.files(), comparisonOf(pipeline)->later.source.files()}) {
        std::ranges::for_each(
            some, [&](const Path& one) { files.push_back({recordedPath(one), {}, stampOf(one), {}}); });
    }
    addChecksums(files, job.part(0, 0.5));
    Table facts = objectTable(project.details, page);
    facts.rows.push_back({translated("Later capture"), pipeline.later()->title});
    facts.rows.push_back({translated("Date"), QDate::currentDate().toString(Qt::ISODate).toStdString()});
    facts.rows.push_back({translated("Program"), std::string("NPC Studio ") + programVersion()});
    if (isPictorialReport(file)) {
        const QString object = toQt(project.details.shelfmark + " " + project.details.folio).trimmed();
        ReportContent content;
        content.title =
            ComparisonWords::tr("Before and after: %1").arg(object.isEmpty() ? toQt(page.title) : object);
        content.say(ReportText::Kind::Title, content.title);
        content.blocks.emplace_back(tableOf(facts, false));
        addComparison(content, sheet, pipeline, project.view);
        content.blocks.emplace_back(tableOf(fileTableOf(files)));
        return content.write(file, pipeline, job);
    }
    if (extensionOf(file) == ".xlsx") {
        auto sheets = sheet.sheets();
        sheets.insert(sheets.end(), {{"Files", fileTableOf(files)}, {"About", facts}});
        writeWorkbook(file, sheets);
    } else {
        writeFileAtomically(file, extensionOf(file) == ".csv" ? csvFileText(sheet.changeTable())
                                                              : jsonText({{"schema", jsonSchema},
                                                                          {"comparison", sheet.record()},
                                                                          {"warnings", pipeline.warnings()},
                                                                          {"version", programVersion()}}));
    }
    return {};
}

} // namespace npc::ui
