#include "ui/window/project_controls.hpp"

#include "ui/document/document.hpp"
#include "ui/support/file_dialogs.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"
#include "ui/window/notice_bar.hpp"

#include <QBoxLayout>
#include <QLabel>
#include <QMessageBox>
#include <QPointer>
#include <QPushButton>

namespace npc::ui {

ProjectControls::ProjectControls(Document& document)
    : document_(document), state_(plainLabel()), saving_(new NoticeBar), missing_(new NoticeBar),
      changed_(new NoticeBar) {
    state_->setObjectName("saveState");
    state_->setWordWrap(false);
    state_->setIndent(8);
    state_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    state_->setFixedSize(fontMetrics().averageCharWidth() * 44, fontMetrics().height());
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(1);
    for (NoticeBar* notice : {saving_, missing_, changed_}) {
        layout->addWidget(notice);
    }
    Autosave& autosave = document.autosave();
    connect(&autosave, &Autosave::changed, this, &ProjectControls::showState);
    // Queued, since leaving destroys the sender.
    connect(&autosave, &Autosave::changed, this, &ProjectControls::goOnLeaving, Qt::QueuedConnection);
    connect(&autosave, &Autosave::saveAsFailed, this, [this](const QString& message) {
        leave_ = {};
        showError(this, tr("The project was not saved there. Your work is still here."), message);
    });
    connect(&document, &Document::pageReplaced, this, [this] {
        worker_.cancel();
        showLocated({});
        showState();
    });
    connect(&worker_, &Worker::failed, this,
            [this](const QString& message) { showError(this, tr("The bands were not found."), message); });
    showState();
}

void ProjectControls::showState() {
    const Autosave& autosave = document_.autosave();
    const QString safety =
        autosave.recoveryProblem().isEmpty()
            ? tr("Your work is kept in this window and in a recovery file.")
            : tr("The recovery file cannot be written either (%1), so your work is only in this window.")
                  .arg(autosave.recoveryProblem());
    QString text;
    QString notice;
    switch (autosave.state()) {
    case Autosave::State::Saved:
        text = tr("Saved");
        break;
    case Autosave::State::Saving:
        text = tr("Saving…");
        break;
    case Autosave::State::Failing:
        text = tr("Not saved: %1").arg(autosave.reason());
        notice = tr("The project cannot be saved: %1. %2").arg(autosave.reason(), safety);
        break;
    case Autosave::State::ReadOnly:
        text = tr("Read-only: %1").arg(autosave.reason());
        notice = tr("This project is read-only here, because %1. To keep changes, save a copy.")
                     .arg(autosave.reason());
        break;
    case Autosave::State::NoFile:
        text = autosave.hasUnsavedWork() ? tr("No file yet; kept for recovery") : tr("No file yet");
        if (!autosave.recoveryProblem().isEmpty()) {
            text = tr("Not saved: %1").arg(autosave.recoveryProblem());
            notice = tr("No recovery file can be written (%1), so your work is only in this window.")
                         .arg(autosave.recoveryProblem());
        }
        break;
    }
    state_->setText(fontMetrics().elidedText(text, Qt::ElideRight, state_->width()));
    state_->setToolTip(plainToolTip((text + '\n' + pathText(autosave.file())).trimmed()));
    if (std::exchange(toldOfSaving_, notice) != notice) {
        notice.isEmpty() ? saving_->dismiss()
                         : saving_->offer(notice, tr("Save Elsewhere…"), [this] { saveAs(); });
    }
}

void ProjectControls::saveAs(const std::function<void(bool started)>& then) {
    askWhereToSave(
        this, tr("Save the Project"), document_.bands().page().title, {projectFilter()},
        [this, then](const Path& file) {
            // Which also keeps a project from ever replacing an image.
            if (isProjectFile(file)) {
                document_.autosave().saveAs(file);
            } else {
                showError(this, tr("The project was not saved."),
                          tr("%1: a project's name must end in .npc").arg(pathText(file)));
            }
            then(isProjectFile(file));
        },
        [then] { then(false); });
}

void ProjectControls::save() {
    const Autosave::State state = document_.autosave().state();
    if (state == Autosave::State::Saved || state == Autosave::State::Saving) {
        document_.autosave().flush();
    } else {
        saveAs();
    }
}

void ProjectControls::showLocated(const BandSearch& located) {
    missing_->dismiss();
    changed_->dismiss();
    if (!located.missing.empty() || !located.unusable.empty()) {
        missing_->offer(toQt(located.missing.empty() ? located.unusable.front() : located.missingMessage()),
                        tr("Find the Bands…"), [this] { askToRelink(); });
    }
    if (!located.changed.empty() && located.unusable.empty()) {
        changed_->offer(toQt(located.changedMessage()), tr("They Are Right"),
                        [this, files = located.changed] {
                            document_.autosave().acceptChanged(files);
                            changed_->dismiss();
                        });
    }
}

void ProjectControls::askToRelink() {
    askForFolder(this, tr("The Folder That Holds the Bands"), [this](const Path& folder) { relink(folder); });
}

void ProjectControls::relink(const Path& folder) {
    worker_.restart([this, folder, project = document_.autosave().project(),
                     home = document_.autosave().file().parent_path()](const Worker::Context& context) {
        return [this, folder, located = locateBands(project, home, folder, context.job)] {
            if (!std::ranges::equal(located.page.bands, document_.bands().page().bands,
                                    &BandSource::samePixelsAs)) {
                document_.autosave().setFiles(located.files);
                document_.changeBands(tr("Relink Bands"), located.page);
            } else if (!located.missing.empty()) {
                showError(this, tr("The bands were not found."),
                          tr("%1 does not hold %2")
                              .arg(pathText(folder), pathText(located.missing.front().filename())));
            }
            showLocated(located);
        };
    });
}

void ProjectControls::whenSafeToLeave(const std::function<void()>& leave) {
    leave_ = leave;
    leavingAnyway_ = false;
    document_.editor().endStroke();
    document_.autosave().flush();
}

void ProjectControls::goOnLeaving() {
    const Autosave& autosave = document_.autosave();
    if (!leave_ || asking_ || autosave.busy()) {
        return;
    }
    if (autosave.hasUnsavedWork() && !leavingAnyway_) {
        askAboutUnsavedWork();
    } else {
        // Queued, since leaving destroys this.
        QMetaObject::invokeMethod(
            window(),
            [self = QPointer(this), leave = std::exchange(leave_, {})] {
                if (self) {
                    whenNoDialogIsOpen(self, leave);
                }
            },
            Qt::QueuedConnection);
    }
}

void ProjectControls::askAboutUnsavedWork() {
    const Autosave& autosave = document_.autosave();
    const QString why = autosave.state() == Autosave::State::NoFile ? tr("It has no project file yet.")
                        : autosave.state() == Autosave::State::Saving
                            ? tr("The disk or network share is not answering.")
                            : sentence(autosave.reason());
    auto* box = new QMessageBox(QMessageBox::Question, tr("Unsaved Work"), {}, QMessageBox::Cancel, this);
    box->setTextFormat(Qt::PlainText);
    box->setText(tr("Your work on %1 is not saved.").arg(toQt(document_.bands().page().title)) + "\n\n" +
                 why);
    QPushButton* save = box->addButton(tr("&Save…"), QMessageBox::AcceptRole);
    const QPushButton* keep = autosave.recoveryProblem().isEmpty()
                                  ? box->addButton(tr("&Keep for Next Time"), QMessageBox::ActionRole)
                                  : nullptr;
    const QPushButton* discard = box->addButton(tr("&Discard"), QMessageBox::DestructiveRole);
    box->setDefaultButton(save);
    asking_ = true;
    connect(box, &QMessageBox::finished, this, [=, this] {
        const QAbstractButton* clicked = box->clickedButton();
        leavingAnyway_ = clicked != nullptr && clicked == keep;
        const auto goOn = [this](bool leaving) {
            leave_ = leaving ? leave_ : nullptr;
            asking_ = false;
            goOnLeaving();
        };
        if (clicked == discard) {
            document_.autosave().abandon();
        }
        clicked == save ? saveAs(goOn) : goOn(leavingAnyway_ || clicked == discard);
    });
    openDialog(box);
}

} // namespace npc::ui
