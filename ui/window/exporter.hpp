#pragma once

#include "core/book/batch.hpp"
#include "core/pipeline/export_kinds.hpp"
#include "core/web/publication.hpp"
#include "ui/document/document.hpp"

#include <deque>

namespace npc::ui {

class Chart;

/// Writes the document, as it is at the moment of the call, in the background and one file at a time.
class Exporter : public QObject {
    Q_OBJECT

public:
    explicit Exporter(Document& document);

    /// One of the exportKinds(), in the style that is on view.
    void exportImage(const std::string& kind, ExportRequest request);
    /// As CSV or JSON, by the extension.
    void exportScores(const Path& file);
    /// Also writes its projectOfReport(): the labels as they are now, which the report's command names.
    void exportReport(const Path& file);
    /// As CSV.
    void exportSpectra(const Path& file);
    /// As PNG or SVG, by the extension.
    void exportChart(const Path& file, const std::shared_ptr<const Chart>& chart);
    void runBatch(const std::vector<Path>& folders, const Path& output);

    static QString accountOf(const BatchOutcome& outcome, const Path& summary);
    /// Adds the open page to the request.
    void publishPage(PublishRequest request);
    static QStringList accountOf(const PublishOutcome& outcome, const Path& folder);
    /// Any other work that a page must not be closed on.
    void enqueue(Worker::Task task);

    /// Why there is no score to export yet; empty if there is one.
    QString obstacleToScores() const;
    Worker& worker() { return worker_; }
    void cancelAll();

    /// Set while the page is one of a book.
    std::shared_ptr<const BookFolder> book;

signals:
    void finished(const QString& message);
    void bookToPublish(const npc::PublishRequest& request);
    void failed(const QString& message);
    /// Something that the user should not miss.
    void remarked(const QString& message);

private:
    void start(const Path& file, std::function<void(Pipeline&, const Job&)> write,
               const QString& remark = {});
    void startNext();

    Document& document_;
    std::deque<Worker::Task> waiting_;
    Worker worker_{Worker::Priority::Background};
};

} // namespace npc::ui
