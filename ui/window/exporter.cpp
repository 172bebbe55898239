#include "ui/window/exporter.hpp"

#include "core/analysis/warnings.hpp"
#include "core/pipeline/spectra_sheet.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"
#include "ui/charts/chart_files.hpp"
#include "ui/report/comparison_report.hpp"
#include "ui/report/page_report.hpp"
#include "ui/report/picture_key.hpp"
#include "ui/report/report_content.hpp"
#include "ui/support/qt_text.hpp"

namespace npc::ui {

Exporter::Exporter(Document& document) : document_(document) {
    connect(&worker_, &Worker::failed, this, &Exporter::failed);
    connect(&worker_, &Worker::busyChanged, this, &Exporter::startNext);
}

QString Exporter::obstacleToScores() const {
    return toQt(obstacleToScoring(document_.editor().labelling(), document_.method(),
                                  document_.bands().page().title));
}

void Exporter::exportImage(const std::string& kind, ExportRequest request) {
    request.view = document_.view();
    request.addKey = withKey;
    request.details = document_.details();
    start(kind == "masks" ? request.output.parent_path() : request.output,
          [kind, request](Pipeline& pipeline, const Job& job) {
              exportKind(kind).write(pipeline, request, job);
          });
}

void Exporter::exportScores(const Path& file) {
    start(file, [file](Pipeline& pipeline, const Job&) {
        if (extensionOf(file) != ".json" && extensionOf(file) != ".csv") {
            throw FileError(file, translated("the name must end in .csv or .json"));
        }
        const ScoreSheet& sheet = pipeline.scores();
        writeFileAtomically(file, extensionOf(file) == ".json" ? sheet.json() : csvFileText(sheet.table()));
    });
}

void Exporter::exportReport(const Path& file) {
    const auto tell = [this](const std::string& warning) {
        if (!warning.empty()) {
            emit remarked(sentence(toQt(warning)));
        }
    };
    if (document_.later() && !obstacleToScores().isEmpty()) {
        start(file, [file, tell, project = document_.project()](Pipeline& pipeline, const Job& job) {
            tell(writeComparisonReport(file, pipeline, project, job));
        });
        return;
    }
    start(
        file,
        [file, tell, project = document_.autosave().project()](Pipeline& pipeline, const Job& job) {
            tell(writePageReport(file, pipeline, project, job));
        },
        tr("The report is written. Beside it, %1 keeps the labels that it was made from: keep the two "
           "together.")
            .arg(pathText(projectOfReport(file).filename())));
}

void Exporter::exportSpectra(const Path& file) {
    start(file, [file, pins = document_.pins(),
                 library = document_.measures().libraryFile()](Pipeline& pipeline, const Job&) {
        refuseToOverwrite(file, std::array{library});
        writeFileAtomically(file, csvFileText(SpectraSheet(pipeline, pins).table()));
    });
}

void Exporter::exportChart(const Path& file, const std::shared_ptr<const Chart>& chart) {
    start(file, [file, chart](Pipeline&, const Job&) {
        if (extensionOf(file) != ".png" && extensionOf(file) != ".svg") {
            throw FileError(file, translated("the name must end in .png or .svg"));
        }
        const QSize size(640, 380);
        writeFileAtomically(file, extensionOf(file) == ".svg"
                                      ? chartSvg(*chart, size, true)
                                      : encoded(chartImage(*chart, size, 3, true), "PNG"));
    });
}

void Exporter::runBatch(const std::vector<Path>& folders, const Path& output) {
    const PageWork like{document_.bands().page(), document_.autosave().project()};
    enqueue([this, folders, output, like](const Worker::Context& context) {
        BatchRequest request{folders, output};
        request.useBook(Book::ofPages({like}));
        return [this, sheet = request.output / "report.html",
                outcome = npc::runBatch(
                    request, [](const std::string&) {}, context.job)] {
            emit remarked(accountOf(outcome, sheet));
        };
    });
}

QString Exporter::accountOf(const BatchOutcome& outcome, const Path& summary) {
    return tr("Pages done: %1. Still current: %2. With warnings: %3. Failed: %4. See %5")
               .arg(outcome.done)
               .arg(outcome.skipped)
               .arg(outcome.warned)
               .arg(outcome.failed)
               .arg(pathText(summary)) +
           (outcome.leftOut > 0
                ? tr(", which also lists the files that are in no page (%1).").arg(outcome.leftOut)
                : "");
}

void Exporter::publishPage(PublishRequest request) {
    const ObjectDetails& details = document_.details();
    request.title = document_.bands().page().title;
    request.pages = {
        {details.folio.empty() ? request.title : details.folio,
         [makePipeline = document_.pipelineMaker(), view = document_.view(), details](const Job& job) {
             Pipeline pipeline = makePipeline(job);
             // A book's rule may have changed without a stroke on this page.
             const std::string ruleStamp = pipeline.ruleSource() ? randomToken() : "";
             return PageToPublish{std::move(pipeline), view, details, ruleStamp};
         }}};
    enqueue([this, request](const Worker::Context& context) {
        return [this, account = accountOf(publish(request, context.job), request.output)] {
            std::ranges::for_each(account, [this](const QString& line) { emit remarked(line); });
        };
    });
}

QStringList Exporter::accountOf(const PublishOutcome& outcome, const Path& folder) {
    QStringList lines = toQt(outcome.warnings);
    for (const std::string& failure : outcome.failures) {
        lines << tr("Not published: %1").arg(toQt(failure));
    }
    // The last notices are the ones on view.
    return lines << tr("Pages published: %1. Open %2 in a browser, or send the whole folder.")
                        .arg(outcome.pages)
                        .arg(pathText(folder / "index.html"));
}

void Exporter::enqueue(Worker::Task task) {
    waiting_.push_back(std::move(task));
    startNext();
}

void Exporter::start(const Path& file, std::function<void(Pipeline&, const Job&)> write,
                     const QString& remark) {
    enqueue([this, file, remark, write = std::move(write),
             makePipeline = document_.pipelineMaker()](const Worker::Context& context) {
        Pipeline pipeline = makePipeline(context.job);
        refuseToOverwrite(file, pipeline.page().source.files());
        for (const FileRecord& later :
             pipeline.later() ? pipeline.later()->files : std::vector<FileRecord>()) {
            refuseToOverwrite(file, std::array{later.absolute});
        }
        write(pipeline, context.job);
        return [this, file, remark] {
            emit finished(tr("Exported to %1").arg(pathText(file)));
            if (!remark.isEmpty()) {
                emit remarked(remark);
            }
        };
    });
}

void Exporter::startNext() {
    if (!worker_.busy() && !waiting_.empty()) {
        Worker::Task task = std::move(waiting_.front());
        waiting_.pop_front();
        worker_.queue(std::move(task));
    }
}

void Exporter::cancelAll() {
    waiting_.clear();
    worker_.cancel();
}

} // namespace npc::ui
