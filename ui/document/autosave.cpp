#include "ui/document/autosave.hpp"

#include "core/project/recovery.hpp"
#include "ui/document/document.hpp"
#include "ui/support/qt_text.hpp"

namespace npc::ui {

Autosave::Autosave(Document& document) : document_(document) {
    viewDue_.setSingleShot(true);
    viewDue_.setInterval(800);
    connect(&viewDue_, &QTimer::timeout, this, &Autosave::flush);
    // A share that hangs reports no error, so a slow save is treated as one that may never end.
    slowSaveTimer_.setSingleShot(true);
    slowSaveTimer_.setInterval(700);
    connect(&slowSaveTimer_, &QTimer::timeout, this, [this] {
        overdue_ = true;
        keepRecovery();
        emit changed();
    });
    connect(&document, &Document::edited, this, &Autosave::workChanged);
    connect(&checksums_, &Worker::busyChanged, this, &Autosave::changed);
    connect(&document, &Document::viewChanged, this, &Autosave::viewChanged);
    connect(&document, &Document::cameraChanged, this, &Autosave::viewChanged);
    connect(&document.scores(), &LiveScores::methodChanged, this, &Autosave::viewChanged);
    connect(&document.bands().loader(), &Worker::busyChanged, this, &Autosave::addChecksumsSoon);
}

void Autosave::adopt(const OpenProject& opened) {
    files_ = opened.located.files;
    if (isRecoveryFile(opened.file)) {
        unsaved_ = true;
        if (opened.writer) {
            recoverySaver_ = std::make_unique<Saver>(opened.file, opened.writer);
            connect(recoverySaver_.get(), &Saver::changed, this, &Autosave::changed);
        }
        keepRecovery();
        emit changed();
        return;
    }
    file_ = opened.file;
    readOnlyReason_ = toQt(opened.readOnlyReason);
    if (opened.writer) {
        useProjectSaver(std::make_unique<Saver>(file_, opened.writer));
    }
    addChecksumsSoon();
    emit changed();
}

void Autosave::belongToBook(SavingInBook saving) {
    book_ = std::move(saving);
    emit changed();
}

void Autosave::setReadOnly(const QString& reason) {
    projectSaver_.reset();
    file_ = file_.empty() && book_ ? book_->file : file_;
    readOnlyReason_ = reason;
    flush();
}

Project Autosave::project() const {
    Project project = document_.project();
    project.setPage(document_.bands().page(), files_);
    return project;
}

void Autosave::setFiles(std::vector<FileRecord> files) {
    // The old records stay, for an undo to go back to.
    std::ranges::move(files, std::back_inserter(files_));
}

void Autosave::acceptChanged(const std::vector<Path>& files) {
    std::erase_if(files_,
                  [&](const FileRecord& record) { return std::ranges::count(files, record.absolute) > 0; });
    workChanged();
}

void Autosave::workChanged() {
    unsaved_ = edited_ = true;
    if (file_.empty() && book_) {
        file_ = book_->file;
        useProjectSaver(std::make_unique<Saver>(file_));
        projectSaver_->setAutoCreate(book_->prepare);
    }
    flush();
}

void Autosave::viewChanged() {
    if (!viewDue_.isActive()) {
        viewDue_.start();
    }
}

void Autosave::flush() {
    viewDue_.stop();
    if (abandoned_) {
        return;
    }
    if (projectSaver_ && (edited_ || !book_)) {
        projectSaver_->save(book_ && book_->own ? book_->own->restoredIn(project(), document_.bands().page())
                                                : project());
    }
    if (saveAsSaver_) {
        saveAsSaver_->save(project());
    }
    if (!projectSaver_ || overdue_ || !projectSaver_->problem().isEmpty()) {
        keepRecovery();
    }
    addChecksumsSoon();
    emit changed();
}

void Autosave::keepRecovery() {
    if (!unsaved_ || abandoned_) {
        return;
    }
    if (!recoverySaver_) {
        recoverySaver_ = std::make_unique<Saver>(newRecoveryFile());
        connect(recoverySaver_.get(), &Saver::changed, this, &Autosave::changed);
    }
    inRecovery_ = true;
    recoverySaver_->save(project());
}

void Autosave::abandon() {
    abandoned_ = true;
    unsaved_ = false;
    if (std::exchange(inRecovery_, false)) {
        recoverySaver_->discard();
    }
}

void Autosave::letGo() {
    viewDue_.stop();
    slowSaveTimer_.stop();
    checksums_.cancel();
    for (std::unique_ptr<Saver>* saver : {&projectSaver_, &recoverySaver_, &saveAsSaver_}) {
        saver->reset();
    }
    file_.clear();
    book_.reset();
    readOnlyReason_.clear();
    files_.clear();
    summed_.clear();
    edited_ = unsaved_ = inRecovery_ = overdue_ = abandoned_ = false;
}

void Autosave::useProjectSaver(std::unique_ptr<Saver> saver) {
    projectSaver_ = std::move(saver);
    disconnect(projectSaver_.get(), nullptr, this, nullptr);
    connect(projectSaver_.get(), &Saver::changed, this, &Autosave::projectSaverChanged);
}

void Autosave::projectSaverChanged() {
    if (projectSaver_->busy()) {
        slowSaveTimer_.start();
    } else {
        slowSaveTimer_.stop();
        overdue_ = false;
        unsaved_ = unsaved_ && !projectSaver_->problem().isEmpty();
        if (unsaved_ && !inRecovery_) {
            keepRecovery();
        } else if (!unsaved_ && std::exchange(inRecovery_, false)) {
            recoverySaver_->discard();
        }
    }
    emit changed();
}

void Autosave::saveAs(const Path& file) {
    if (projectSaver_ && recordedPath(file) == file_) {
        if (!projectSaver_->problem().isEmpty()) {
            projectSaver_->startOver();
        }
        flush();
        return;
    }
    saveAsSaver_ = std::make_unique<Saver>(recordedPath(file));
    connect(saveAsSaver_.get(), &Saver::changed, this, [this] {
        if (saveAsSaver_->busy()) {
            return;
        }
        const bool isCopy = book_ && (projectSaver_ ? projectSaver_->problem().isEmpty() : file_.empty());
        if (const QString problem = saveAsSaver_->problem(); !problem.isEmpty() || isCopy) {
            const QString message = pathText(saveAsSaver_->file()) + ": " + problem;
            // This is a call from the saver's own signal.
            disconnect(saveAsSaver_.get(), nullptr, this, nullptr);
            saveAsSaver_->setParent(this);
            saveAsSaver_.release()->deleteLater();
            if (!problem.isEmpty()) {
                emit saveAsFailed(message);
            }
            emit changed();
            return;
        }
        file_ = saveAsSaver_->file();
        readOnlyReason_.clear();
        useProjectSaver(std::move(saveAsSaver_));
        projectSaverChanged();
        addChecksumsSoon();
        emit savedAs(pathText(file_));
    });
    saveAsSaver_->save(project());
    emit changed();
}

void Autosave::addChecksumsSoon() {
    // Loading the bands comes first, and work without a file needs no sums.
    if ((!projectSaver_ && !inRecovery_) || (book_ && !edited_) || checksums_.busy() ||
        document_.bands().loader().busy()) {
        return;
    }
    std::vector<FileRecord> files = project().files;
    std::erase_if(files, [this](const FileRecord& file) {
        return !file.sha256.empty() || !summed_.emplace(file.absolute, file.stamp.modified).second;
    });
    if (files.empty()) {
        return;
    }
    std::uint64_t bytes = 0;
    std::ranges::for_each(files, [&](const FileRecord& file) { bytes += file.stamp.bytes; });
    sumsAreQuick_ = book_ && bytes < (64 << 20);
    checksums_.queue([this, files](const Worker::Context& context) {
        std::vector<FileRecord> summed = files;
        addChecksums(summed, context.job.silent());
        return [this, summed] {
            setFiles(summed);
            flush();
        };
    });
}

Autosave::State Autosave::state() const {
    if (projectSaver_ && !projectSaver_->problem().isEmpty() && !saveAsSaver_) {
        return State::Failing;
    }
    if (saveAsSaver_ || (projectSaver_ && projectSaver_->busy() && unsaved_)) {
        return State::Saving;
    }
    return projectSaver_ || (file_.empty() && book_) ? State::Saved
           : file_.empty()                           ? State::NoFile
                                                     : State::ReadOnly;
}

QString Autosave::reason() const {
    return projectSaver_ ? projectSaver_->problem() : readOnlyReason_;
}

bool Autosave::busy() const {
    return saveAsSaver_ ||
           (projectSaver_ && !overdue_ && (projectSaver_->busy() || (sumsAreQuick_ && checksums_.busy()))) ||
           (recoverySaver_ && recoverySaver_->busy());
}

} // namespace npc::ui
