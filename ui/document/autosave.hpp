#pragma once

#include "core/book/own_settings.hpp"
#include "core/project/open_project.hpp"
#include "ui/document/saver.hpp"

namespace npc::ui {

class Document;

/// How a page of a book is saved.
struct SavingInBook {
    Path file;                        ///< Where its first project goes.
    std::optional<OwnSettings> own{}; ///< Where it has a project already.
    std::function<void()> prepare{};  ///< Runs before `file` is made, on another thread.
};

/// Keeps a document on the disk: in its project file, and in a recovery file for as long as there is
/// work that the project file does not hold.
class Autosave : public QObject {
    Q_OBJECT

public:
    enum class State { NoFile, ReadOnly, Saving, Saved, Failing };

    explicit Autosave(Document& document);

    /// Goes on with the project that the document was made from.
    void adopt(const OpenProject& opened);
    /// For a page of a book: nothing is written before its first edit, and Save As only writes a copy.
    void belongToBook(SavingInBook saving);
    /// From now on, the page's project is left as it is.
    void setReadOnly(const QString& reason);
    /// The present file stays the project until the new one is whole.
    void saveAs(const Path& file);
    /// Saves what waits for its moment, such as the view.
    void flush();
    /// Closes the files as they are, so that the document can take up another page.
    void letGo();
    /// Deletes the recovery file, and saves nothing more.
    void abandon();

    /// Empty while the work has no file of its own.
    const Path& file() const { return file_; }
    State state() const;
    /// Why the project is read-only, or why saving fails.
    QString reason() const;
    /// Why even the recovery file cannot be written; empty if it can.
    QString recoveryProblem() const { return recoverySaver_ ? recoverySaver_->problem() : QString(); }
    /// Whether there is work that no project file holds.
    bool hasUnsavedWork() const { return unsaved_; }
    /// Whether closing now would cut a write short. A save that hangs does not count once it is overdue.
    bool busy() const;

    /// The document as a project.
    Project project() const;
    /// After the bands were found elsewhere.
    void setFiles(std::vector<FileRecord> files);
    /// Takes these files, as they are now, for the right ones.
    void acceptChanged(const std::vector<Path>& files);

signals:
    void changed();
    void savedAs(const QString& file);
    void saveAsFailed(const QString& message);

private:
    void workChanged();
    void viewChanged();
    void keepRecovery();
    void useProjectSaver(std::unique_ptr<Saver> saver);
    void projectSaverChanged();
    void addChecksumsSoon();

    Document& document_;
    Path file_;
    std::optional<SavingInBook> book_;
    QString readOnlyReason_;
    std::vector<FileRecord> files_;
    std::set<std::pair<Path, std::int64_t>> summed_; ///< Files, with their dates, whose sums were asked for.
    std::unique_ptr<Saver> projectSaver_;
    std::unique_ptr<Saver> recoverySaver_;
    std::unique_ptr<Saver> saveAsSaver_; ///< Of a Save As that is under way.
    bool edited_ = false;
    bool sumsAreQuick_ = false; ///< So quick that leaving the page waits for them.
    bool unsaved_ = false;
    bool inRecovery_ = false;
    bool overdue_ = false;
    bool abandoned_ = false;
    QTimer viewDue_;
    QTimer slowSaveTimer_;
    Worker checksums_{Worker::Priority::Spare};
};

} // namespace npc::ui
