#pragma once

#include "core/export/score_sheet.hpp"
#include "ui/document/document.hpp"

#include <deque>

namespace npc::ui {

class Chart;

/// Writes the document, as it is at the moment of the call, in the background and one file at a time.
class Exporter : public QObject {
    Q_OBJECT

public:
    explicit Exporter(Document& document);

    void exportLabels(const Path& file);
    /// By the band in view.
    void exportSegmentation(const Path& file);
    /// As CSV or JSON, by the extension.
    void exportScores(const Path& file);

    /// As PNG or SVG, by the extension.
    void exportChart(const Path& file, const std::shared_ptr<const Chart>& chart);

    /// Why there is no score to export yet; empty if there is one.
    QString obstacleToScores() const;
    Worker& worker() { return worker_; }

signals:
    void finished(const QString& message);
    void failed(const QString& message);

private:
    using SheetMaker = std::function<ScoreSheet(const Job&)>;

    /// The live scores may be a stroke behind, so an export brings them up to date itself.
    SheetMaker sheetMaker() const;
    void start(const Path& file, std::function<void(const Job&)> write);
    void startNext();

    Document& document_;
    std::deque<Worker::Task> waiting_;
    Worker worker_{Worker::Priority::Background};
};

} // namespace npc::ui
