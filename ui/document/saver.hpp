#pragma once

#include "core/project/project_writer.hpp"
#include "ui/support/worker.hpp"

#include <QTimer>

namespace npc::ui {

/// Writes states of a project to one file, on a thread of its own, and keeps trying while that fails.
class Saver : public QObject {
    Q_OBJECT

public:
    /// Without a `writer`, the first save creates the file.
    explicit Saver(Path file, std::shared_ptr<ProjectWriter> writer = nullptr);

    /// For a file that the user has not named: its folder is made, and no file is ever replaced. `prepare`
    /// runs on the saving thread before the file is made.
    void setAutoCreate(std::function<void()> prepare) {
        makesFolder_ = mustBeNew_ = true;
        prepare_ = std::move(prepare);
    }

    const Path& file() const { return file_; }
    void save(Project project);
    /// Deletes the file. A later save makes it anew.
    void discard();
    /// The next save replaces the file whole, whatever has become of it.
    void startOver() {
        mustBeNew_ = false;
        writer_ = std::make_shared<std::shared_ptr<ProjectWriter>>();
    }

    bool busy() const { return worker_.busy(); }
    /// Why the last attempt failed; empty if it did not.
    const QString& problem() const { return problem_; }

signals:
    void changed();

private:
    void submit();

    Path file_;
    /// Only the worker's thread uses the writer.
    std::shared_ptr<std::shared_ptr<ProjectWriter>> writer_;
    bool makesFolder_ = false;
    bool mustBeNew_ = false;
    std::function<void()> prepare_;
    Project newest_;
    QString problem_;
    QTimer retry_;
    Worker worker_;
};

} // namespace npc::ui
