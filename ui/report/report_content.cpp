#include "ui/report/report_content.hpp"

#include "core/bands/band_titles.hpp"
#include "core/export/finding_records.hpp"
#include "core/pipeline/area_sheet.hpp"
#include "core/pipeline/page_cleaning.hpp"
#include "core/pipeline/pictures.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"
#include "core/support/version.hpp"
#include "core/view/overview.hpp"
#include "ui/charts/band_charts.hpp"
#include "ui/charts/histogram_chart.hpp"
#include "ui/charts/weights_chart.hpp"
#include "ui/report/comparison_report.hpp"
#include "ui/report/missing_fonts.hpp"
#include "ui/support/qt_images.hpp"
#include "ui/support/qt_text.hpp"

#include <QDate>
#include <QTransform>

namespace npc::ui {
namespace {

class Words {
    Q_DECLARE_TR_FUNCTIONS(Report)
};

ReportTable rankingTable(const ScoreSheet& sheet) {
    ReportTable table{{Words::tr("Rank"), Words::tr("Band"), Words::tr("Wavelength"), Words::tr("NPC"),
                       Words::tr("Held out"), Words::tr("95% interval"), Words::tr("Chance"),
                       Words::tr("P(best)")},
                      {},
                      {true, false, true, true, true, true, true, true}};
    for (const int index : sheet.analysis.ranking) {
        const BandSource& band = sheet.page.bands[index];
        const auto& score = sheet.analysis.scores[index];
        QStringList row{QString::number(table.rows.size() + 1), toQt(titleOf(band, sheet.classes)),
                        band.derivation ? Words::tr("derived: %1").arg(toQt(band.name).section(':', 0, 0))
                                        : wavelengthText(band),
                        scoreText(score ? score->npc : std::nullopt)};
        if (const HeldOut* one = sheet.analysis.heldOut(index)) {
            row << scoreText(one->npc) << scoreText(one->low) + "–" + scoreText(one->high)
                << scoreText(one->chance) << Words::tr("%1%").arg(cvRound(100 * one->probabilityBest));
        }
        table.rows.push_back(row + QStringList(table.header.size() - row.size(), scoreText({})));
    }
    return table;
}

ReportTable legendOf(const ClassList& classes) {
    ReportTable table{{Words::tr("Colours of the segmentation")}, {}, {false}};
    for (const LabelClass& one : classes) {
        table.rows.push_back({toQt(one.name)});
        table.swatches.push_back(toQColor(one.colour));
    }
    return table;
}

ReportTable classKey(const ReportData& data) {
    const ScoreSheet& sheet = data.sheet;
    ReportTable table{
        {Words::tr("Class"), Words::tr("Id"), Words::tr("Labelled pixels"), Words::tr("Retouched pixels")},
        {},
        {false, true, true, true}};
    for (const LabelClass& one : sheet.classes) {
        table.rows.push_back({toQt(one.name), QString::number(one.id),
                              countText(sheet.analysis.labels.pixels(one.id)),
                              countText(data.retouches.pixels(one.id))});
        table.swatches.push_back(toQColor(one.colour));
    }
    return table;
}

/// Captions and charts name only what the tables name too.
QString wordsOf(const std::vector<ReportBlock>& blocks) {
    QString words;
    for (const ReportBlock& block : blocks) {
        if (const auto* text = std::get_if<ReportText>(&block)) {
            words += text->text;
        } else if (const auto* table = std::get_if<ReportTable>(&block)) {
            std::ranges::for_each(table->rows, [&](const QStringList& row) { words += row.join(' '); });
        }
    }
    return words;
}

/// noClass where the report shows no cleaned page.
ClassId removedInReport(Pipeline& pipeline, const ViewState& view) {
    const std::vector<ClassId>& learnt = pipeline.rule().classes;
    return pipeline.method().reveal || learnt.size() < 3
               ? noClass
               : chosenForRemoval(view, pipeline.page().labelling.classes, learnt);
}

/// The page as captured beside the result, and then how that came about.
std::array<ReportPictures, 2> picturesOf(const ReportData& data, Pipeline& pipeline, const ViewState& view,
                                         const Job& job) {
    const ScoreSheet& sheet = data.sheet;
    const Method& method = pipeline.method();
    const LabelMap found = segmentAll(pipeline.segmentation(), sheet.page.size(), pipeline.region(), job);
    const auto picture = [&](const Layers& layers, const LabelMap* classes = nullptr,
                             const LabelMap* labels = nullptr) {
        return reportPictureOf(pipeline, view, layers, classes, labels);
    };
    const auto nameOf = [&](int index) { return toQt(titleOf(sheet.page.bands[index], sheet.classes)); };
    const auto looking = [&](Look look, int index) {
        ViewState plain;
        plain.look = look;
        plain.removed = view.removed;
        return pictureOf(pipeline, plain, index, &found);
    };

    const int captured = *std::ranges::find_if(sheet.analysis.ranking, [&](int index) {
        return !sheet.page.bands[index].derivation &&
               sheet.page.bands[index].origin() == sheet.page.bands[0].origin();
    });
    const bool colour = offersLook(sheet.page, Look::OwnColours);
    const Layers asCaptured = looking(colour ? Look::OwnColours : Look::Band, captured).layers;
    const Layers band = looking(Look::Band, data.band).layers;
    ReportPictures opening{
        {{picture(asCaptured),
          colour ? Words::tr("The page as captured")
                 : Words::tr("The page as captured in %1, stretched for display").arg(nameOf(captured))}}};
    ReportPictures making{{{picture(band, nullptr, &sheet.analysis.labels),
                            Words::tr("The labels, on %1").arg(nameOf(data.band))}}};
    if (method.reveal) {
        opening.captioned.push_back(
            {picture(revealedLayers(pipeline, view, data.band)),
             Words::tr("%1, revealed by “%2”")
                 .arg(toQt(sheet.classes.get(*method.reveal).name), nameOf(data.band))});
    } else if (removedInReport(pipeline, view) != noClass) {
        const Picture cleaned = looking(Look::Cleaned, data.band);
        opening.captioned.push_back(
            {picture(cleaned.layers), Words::tr("The cleaned page. %1").arg(toQt(cleaned.key.front().text))});
        opening.captioned.push_back({picture(looking(Look::Removed, data.band).layers),
                                     Words::tr("What the cleaning removed. White is unchanged.")});
    }
    (opening.captioned.size() == 1 ? opening : making)
        .captioned.push_back({picture(band, &found),
                              method.allBands ? Words::tr("The segmentation by shape and tone")
                                              : Words::tr("The segmentation by %1").arg(nameOf(data.band)),
                              true});
    return {opening, making};
}

} // namespace

ReportTable tableOf(const Table& table, bool withHeader) {
    ReportTable made{
        withHeader ? toQt(table.header) : QStringList(), std::vector<QStringList>(table.rows.size()), {}};
    for (std::size_t column = 0; column < table.header.size(); ++column) {
        made.numeric.push_back(!table.rows.empty() && table.rows[0][column].index() == 1);
        const bool counts = table.header[column] == translated("Bytes");
        for (std::size_t row = 0; row < table.rows.size(); ++row) {
            const Cell& cell = table.rows[row][column];
            made.rows[row] << (cell.index() == 0 ? toQt(std::get<0>(cell))
                               : counts ? countText(static_cast<std::int64_t>(std::get<1>(cell).value_or(0)))
                                        : scoreText(std::get<1>(cell)));
        }
    }
    return made;
}

QImage reportPictureOf(const Pipeline& pipeline, const ViewState& view, const Layers& layers,
                       const LabelMap* classes, const LabelMap* labels) {
    return toImage(overviewOf(layers, pipeline.region(), {1200, 1200}, pipeline.page().labelling.classes,
                              classes != nullptr ? OverlayMode::Solid : OverlayMode::Off, classes, labels))
        .transformed(QTransform().rotate(90 * view.quarterTurns))
        .mirrored(view.mirrored, false);
}

std::string ReportContent::write(const Path& file, Pipeline& pipeline, const Job& job) {
    const bool isPdf = extensionOf(file) == ".pdf";
    std::string warning;
    if (const QStringList scripts = isPdf ? scriptsWithoutFont(wordsOf(blocks)) : QStringList();
        !scripts.isEmpty()) {
        warning =
            formatted("this computer has no font for {}, so the PDF shows boxes in its place; install one, "
                      "such as Noto, or write the report as HTML",
                      scripts.join(", ").toStdString());
        pipeline.warn({warning});
        blocks.emplace(blocks.begin() + 1, ReportText{ReportText::Kind::Note, sentence(toQt(warning))});
    }
    const std::string bytes = isPdf ? reportPdf(*this) : reportHtml(*this);
    job.throwIfCancelled();
    writeFileAtomically(file, bytes);
    return warning;
}

ReportContent::ReportContent(const ReportData& data, Pipeline& pipeline, const ViewState& view,
                             const ReportContent& further, const Job& job) {
    using enum ReportText::Kind;
    const ScoreSheet& sheet = data.sheet;
    const QString object = toQt(data.details.shelfmark + " " + data.details.folio).trimmed();
    const QString bandName = toQt(titleOf(sheet.page.bands[data.band], sheet.classes));
    title = Words::tr("Band analysis of %1").arg(object.isEmpty() ? toQt(sheet.page.title) : object);

    say(Title, title);
    const auto [opening, making] = picturesOf(data, pipeline, view, job);
    blocks.emplace_back(opening);
    if (opening.captioned.back().flat) {
        blocks.emplace_back(legendOf(sheet.classes));
    }
    ReportTable facts = tableOf(data.factsTable(), false);
    facts.rows.push_back({Words::tr("Date"), QDate::currentDate().toString(Qt::ISODate)});
    blocks.emplace_back(facts);
    say(Heading, Words::tr("Finding"));
    say(Lead, toQt(data.finding()));
    say(Note, Words::tr("Normalized Potential Contrast (NPC) is 1 where a band's values alone tell the "
                        "labelled classes apart without error, and 0 where they tell nothing."));
    blocks.emplace_back(making);
    blocks.emplace_back(classKey(data));

    say(Heading, Words::tr("Where the segmentation may be wrong"));
    say(Body, toQt(data.inspectionSummary()));
    for (const Finding& one : data.inspection ? data.inspection->findings : std::vector<Finding>()) {
        say(Body, toQt(placeText(one) + ": " + one.message));
    }

    std::ranges::copy(further.blocks, std::back_inserter(blocks));

    say(Heading, Words::tr("Ranking of the bands"));
    blocks.emplace_back(rankingTable(sheet));
    say(Note,
        Words::tr("NPC is measured on the pixels that chose the rule, so few labels flatter it. The held-out "
                  "score tests the rule on whole strokes that it had not seen; "
                  "the interval is for the score that many more such strokes would give. "
                  "Chance is the NPC that classes which do not differ "
                  "would get from this many labels. P(best) is the probability that the band is the best."));
    if (sheet.page.bands.size() > 1) {
        blocks.emplace_back(npcChart(sheet.analysis, sheet.page.bands));
    }
    say(Heading, Words::tr("The classes on %1").arg(bandName));
    blocks.emplace_back(std::make_shared<const HistogramChart>(bandName, sheet.analysis.scores[data.band],
                                                               sheet.classes, sheet.analysis.method.unseen));
    if (const auto weights = weightsChart(sheet.page.bands[data.band], bandName)) {
        blocks.emplace_back(weights);
    }
    say(Heading, Words::tr("Pairs of classes"));
    blocks.emplace_back(tableOf(data.pairTable()));
    say(Heading, Words::tr("Confusion on %1, as shares of each painted class").arg(bandName));
    blocks.emplace_back(tableOf(data.confusionTable()));

    say(Heading, Words::tr("Warnings"));
    const QStringList remarks = toQt(sheet.warnings) + toQt(sheet.advice);
    for (const QString& remark : remarks.isEmpty() ? QStringList{Words::tr("None.")} : remarks) {
        say(Body, sentence(remark));
    }
    say(Heading, Words::tr("To repeat this analysis"));
    say(Body,
        Words::tr("Made with NPC Studio %1. This command gives the figures again:").arg(programVersion()));
    say(Code, toQt(data.command));
    blocks.emplace_back(tableOf(data.binsTable()));
    blocks.emplace_back(tableOf(fileTableOf(data.files)));
    say(Body, Words::tr("The method: %1").arg(paperCitation()));
}

bool isPictorialReport(const Path& file) {
    return extensionOf(file) == ".html" || extensionOf(file) == ".htm" || extensionOf(file) == ".pdf";
}

void requireReportName(const Path& file) {
    const std::string extension = extensionOf(file);
    if (!isPictorialReport(file) && extension != ".xlsx" && extension != ".csv" && extension != ".json") {
        throw FileError(file, translated("a report's name must end in .html, .pdf, .xlsx, .csv or .json"));
    }
}

std::string writeReport(const Path& file, ReportData data, Pipeline& pipeline, const Project& project,
                        const Job& job) {
    const std::string extension = extensionOf(file);
    requireReportName(file);
    if (extension != ".csv" &&
        (pipeline.method().allBands || data.sheet.analysis.scores[data.band]->npcAllClasses)) {
        data.inspection =
            inspectionWithCleaning(pipeline, isPictorialReport(file) ? removedInReport(pipeline, project.view)
                                                                     : noClass)
                .without(project.dismissed);
    }
    ReportContent further;
    if (data.inspection) {
        const AreaSheet areas(pipeline);
        data.moreFields["areas"] = areas.record();
        data.moreSheets.emplace_back("Areas", areas.table());
        further.say(ReportText::Kind::Heading, Words::tr("Areas"));
        further.blocks.emplace_back(tableOf(areas.readableTable()));
        further.say(ReportText::Kind::Body,
                    toQt(areas.pixelsPerInch ? formatted("Scale: {}", areas.scale) : areas.scale));
        further.say(ReportText::Kind::Note, toQt(AreaSheet::explanation()));
    }
    if (project.later && extension != ".csv") {
        pipeline.compareAsIn(project);
        const ComparisonSheet comparison(pipeline, scoreChangesOf(pipeline));
        data.addFiles(comparisonOf(pipeline)->later.source.files(), job.silent());
        data.moreFields["comparison"] = comparison.record();
        std::ranges::copy(comparison.sheets(), std::back_inserter(data.moreSheets));
        if (isPictorialReport(file)) {
            further.say(ReportText::Kind::Heading, Words::tr("Before and after"));
            addComparison(further, comparison, pipeline, project.view);
        }
    }
    if (isPictorialReport(file)) {
        return ReportContent(data, pipeline, project.view, further, job).write(file, pipeline, job);
    }
    if (extension == ".xlsx") {
        data.writeWorkbook(file);
    } else {
        writeFileAtomically(file, extension == ".csv" ? data.csv() : data.json());
    }
    return {};
}

} // namespace npc::ui
