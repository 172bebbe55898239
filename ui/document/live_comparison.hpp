#pragma once

#include "core/pipeline/inputs.hpp"
#include "core/project/project.hpp"
#include "ui/support/worker.hpp"

namespace npc {
struct ComparisonSheet;
struct ScoreChange;
} // namespace npc

namespace npc::ui {

class Document;

/// Keeps the comparison with the later capture current.
class LiveComparison : public QObject {
    Q_OBJECT

public:
    explicit LiveComparison(Document& document);

    /// Null until there is one. While the worker is busy, it may be of earlier strokes.
    const std::shared_ptr<const ComparisonSheet>& sheet() const { return sheet_; }
    /// Why there is none; empty if nothing went wrong.
    const QString& problem() const { return problem_; }
    const QStringList& warnings() const { return warnings_; }
    Worker& worker() { return worker_; }

signals:
    void changed();

private:
    using Scores = std::shared_ptr<const std::vector<ScoreChange>>;
    struct Subject {
        Inputs inputs;
        LaterCapture later;
        ClassList classes;
        std::vector<ChangeNote> notes;

        bool operator==(const Subject&) const = default;
    };

    void refresh();

    Document& document_;
    std::optional<Subject> asked_;
    Scores scores_; ///< Of `asked_`. A note does not change them.
    std::shared_ptr<const ComparisonSheet> sheet_;
    QString problem_;
    QStringList warnings_;
    Worker worker_{Worker::Priority::Background};
};

} // namespace npc::ui
