#include "ui/window/exporter.hpp"

#include "core/analysis/warnings.hpp"
#include "core/export/class_images.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/error.hpp"
#include "ui/charts/chart_files.hpp"
#include "ui/support/qt_text.hpp"

namespace npc::ui {

Exporter::Exporter(Document& document) : document_(document) {
    connect(&worker_, &Worker::failed, this, &Exporter::failed);
    connect(&worker_, &Worker::busyChanged, this, &Exporter::startNext);
}

QString Exporter::obstacleToScores() const {
    try {
        requireScorable(document_.editor().labelling(), document_.scores().settings(),
                        document_.bands().page().title);
    } catch (const Error& error) {
        return error.what();
    }
    return document_.bands().band(document_.shownBand()) ? QString()
                                                         : tr("The band in view has not been read yet.");
}

Exporter::SheetMaker Exporter::sheetMaker() const {
    return [page = document_.bands().page(), bands = document_.bands().bands(),
            labelling = document_.editor().labelling(), settings = document_.scores().settings(),
            live = document_.scores().analysis()](const Job& job) {
        requireScorable(labelling, settings, page.title);
        Analysis analysis = analyse(bands, labelling.labels, settings, &live, job.silent());
        addStatistics(analysis, job.silent());
        return ScoreSheet(page, labelling.classes, std::move(analysis));
    };
}

void Exporter::exportLabels(const Path& file) {
    start(file, [file, image = labelsImage(document_.bands().page(), document_.editor().labelling())](
                    const Job& job) { writeImage(file, image, job); });
}

void Exporter::exportSegmentation(const Path& file) {
    start(file, [file, makeSheet = sheetMaker(), index = document_.shownBand()](const Job& job) {
        const ScoreSheet sheet = makeSheet(job);
        writeImage(file,
                   segmentationImage(sheet.page, sheet.classes,
                                     sheet.segmentationBy(index, sheet.analysis.bands[index])),
                   job);
    });
}

void Exporter::exportScores(const Path& file) {
    start(file, [file, makeSheet = sheetMaker()](const Job& job) {
        const ScoreSheet sheet = makeSheet(job);
        if (extensionOf(file) != ".json" && extensionOf(file) != ".csv") {
            throw FileError(file, "the name must end in .csv or .json");
        }
        writeFileAtomically(file, extensionOf(file) == ".json" ? sheet.json() : csvFileText(sheet.table()));
    });
}

void Exporter::exportChart(const Path& file, const std::shared_ptr<const Chart>& chart) {
    start(file, [file, chart](const Job&) {
        if (extensionOf(file) != ".png" && extensionOf(file) != ".svg") {
            throw FileError(file, "the name must end in .png or .svg");
        }
        const QSize size(640, 380);
        writeFileAtomically(file, extensionOf(file) == ".svg"
                                      ? chartSvg(*chart, size, true)
                                      : encoded(chartImage(*chart, size, 3, true), "PNG"));
    });
}

void Exporter::start(const Path& file, std::function<void(const Job&)> write) {
    waiting_.emplace_back([this, file, write = std::move(write),
                           inputs = document_.bands().page().files()](const Worker::Context& context) {
        refuseToOverwrite(file, inputs);
        write(context.job);
        return [this, file] { emit finished(tr("Exported %1").arg(pathText(file))); };
    });
    startNext();
}

void Exporter::startNext() {
    if (!worker_.busy() && !waiting_.empty()) {
        Worker::Task task = std::move(waiting_.front());
        waiting_.pop_front();
        worker_.queue(std::move(task));
    }
}

} // namespace npc::ui
