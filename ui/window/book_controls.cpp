#include "ui/window/book_controls.hpp"

#include "core/book/class_joining.hpp"
#include "ui/dialogs/book_dialogs.hpp"
#include "ui/dialogs/page_list_dialog.hpp"
#include "ui/panels/page_strip.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"
#include "ui/window/notice_bar.hpp"
#include "ui/window/project_controls.hpp"
#include "ui/window/status_bar.hpp"
#include "ui/window/workspace.hpp"

namespace npc::ui {

BookControls::BookControls(Book book, std::shared_ptr<BookWriter> writer, const QStringList& news,
                           Shower show)
    : session_(std::move(book), std::move(writer)), review_(session_),
      turner_(
          session_,
          [this](const std::function<void()>& then) {
              // An export has all that it needs of its page, so it may go on.
              workspace_ == nullptr
                  ? then()
                  : whenNoDialogIsOpen(this, [this, then] { workspace_->project().whenSafeToLeave(then); });
          },
          [this](ReadyPage ready, int page) { showPage(std::move(ready), page); }),
      show_(std::move(show)), news_(toQt(session_.book().news()) + news), menu_(tr("Boo&k")) {
    fillMenu();
    const BookFolder& folder = session_.folder();
    if (folder.store() != folder.folder()) {
        news_ << tr("The book's folder could not be written to, so your work is kept in %1")
                     .arg(pathText(folder.store()));
    }
    connect(&turner_, &PageTurner::failed, this, [this](int page, const QString& message, bool last) {
        review_.noteFailure(page, message);
        news_ << tr("%1 could not be opened: %2").arg(toQt(session_.folder().pages()[page].name), message);
        if (last && workspace_ != nullptr) {
            workspace_->notices().add(std::exchange(news_, {}));
        } else if (last && page > 0 && page + 1 == std::ssize(session_.folder().pages())) {
            turner_.turnTo(page - 1, -1);
        } else if (last) {
            emit unreadable(message);
        }
    });
    turner_.turnTo(folder.indexOf(session_.book().notes().lastPage).value_or(0), 1);
}

BookControls::~BookControls() {
    delete strip_;
}

void BookControls::fillMenu() {
    addItem(&menu_, tr("&Next Page"), {Qt::Key_Period, Qt::CTRL | Qt::Key_PageDown},
            [this] { turner_.turnBy(1); });
    addItem(&menu_, tr("&Previous Page"), {Qt::Key_Comma, Qt::CTRL | Qt::Key_PageUp},
            [this] { turner_.turnBy(-1); });
    addItem(&menu_, tr("Go to the Page That Needs &Strokes"), {Qt::SHIFT | Qt::Key_N},
            [this] { paintNext(); });
    menu_.addSeparator();
    QAction* checked = addItem(&menu_, tr("This Page Is &Checked"), {Qt::Key_D}, [this] { toggleChecked(); });
    checked->setCheckable(true);
    connect(&session_, &BookSession::changed, checked,
            [this, checked] { checked->setChecked(session_.isChecked(session_.current().value_or(0))); });
    menu_.addSeparator();
    addItem(&menu_, tr("&List of Pages…"), {}, [this] { editPageList(); });
    addItem(&menu_, tr("&Rank the Bands over the Book…"), {}, [this] { rankBands(); });
    addItem(&menu_, tr("&Export Pages…"), {Qt::CTRL | Qt::SHIFT | Qt::Key_E}, [this] {
        if (hasRule()) {
            BookDialogs::askWhatToExport(session_.book(), strip_,
                                         [this](BatchRequest request) { exportPages(std::move(request)); });
        }
    });
}

void BookControls::showPage(ReadyPage ready, int page) {
    const bool first = workspace_ == nullptr;
    const ClassId active = first ? noClass : workspace_->document().editor().activeClass();
    ready.project.camera = first ? ready.project.camera : workspace_->document().camera();
    const QStringList warnings = std::exchange(news_, {}) + std::exchange(ready.warnings, {});
    Workspace& workspace = show_(ready);
    workspace.document().editor().setActiveClass(active);
    session_.bind(workspace.document(), page);
    if (first) {
        moveIn(workspace);
        offerPageList();
    }
    if (ready.earlierWork) {
        offerEarlierWork(*ready.earlierWork);
    }
    workspace.notices().add(warnings);
    review_.pause();
}

void BookControls::offerEarlierWork(const Labelling& earlier) {
    if (earlier.isBlank() || earlier.labels.size() != workspace_->document().size()) {
        return;
    }
    workspace_->notices().offer(
        tr("This page has new photographs of the same size as the old ones."), tr("Use the Old Strokes"),
        [this, earlier] {
            workspace_->notices().dismiss();
            LabelEditor& editor = workspace_->document().editor();
            editor.replaceWithCare(
                tr("Use the Old Strokes"),
                joinedLabelling(earlier, editor.classes(), session_.book().notes().formerNames));
        });
}

void BookControls::offerPageList() {
    const BookFolder& folder = session_.folder();
    const std::optional<BookNotes>& stored = folder.stored().notes;
    if (stored && stored->list.leftOut.size() >= folder.list().leftOut.size() &&
        stored->pages == session_.book().notes().pages) {
        return;
    }
    workspace_->notices().offer(tr("Pages found: %1. Files left out: %2. Check the list before you paint.")
                                    .arg(folder.pages().size())
                                    .arg(folder.leftOut().size()),
                                tr("List of Pages…"), [this] { editPageList(); });
}

void BookControls::editPageList() {
    const BookFolder& folder = session_.folder();
    std::vector<LeftOutFile> projects = folder.leftOut();
    std::erase_if(projects, [&](const LeftOutFile& left) {
        return extensionOf(left.file) != ".npc" || std::ranges::count(folder.list().leftOut, left) > 0;
    });
    auto* dialog = new PageListDialog(folder.list(), projects, folder.folder(),
                                      session_.saver().readOnlyReason(), workspace_);
    connect(dialog, &QDialog::accepted, this, [this, dialog] { emit pageListChosen(dialog->list()); });
    openDialog(dialog);
}

void BookControls::moveIn(Workspace& workspace) {
    workspace_ = &workspace;
    menu_.setParent(&workspace, menu_.windowFlags());
    workspace.exporter().book = session_.book().folder();
    connect(&workspace.exporter(), &Exporter::bookToPublish, this, &BookControls::publishPages);
    strip_ = new PageStrip(session_, review_);
    workspace.addBesidePage(strip_);
    connect(strip_, &PageStrip::pageChosen, this, [this](int page) { turner_.turnTo(page); });
    connect(strip_, &PageStrip::listWanted, this, &BookControls::editPageList);
    workspace.status().watch(review_.worker(), tr("Reviewing the pages"));
    workspace.status().watch(ranker_, tr("Ranking"));
    workspace.status().watch(runner_, tr("Exporting pages"));
    const auto notify = [this](const QString& message) { workspace_->notices().add({message}); };
    connect(&session_, &BookSession::remarked, this, notify);
    for (const Worker* worker : {&ranker_, &runner_, &review_.worker()}) {
        connect(worker, &Worker::failed, this, notify);
    }
    Document& document = workspace.document();
    connect(&document.editor(), &LabelEditor::labelsChanged, &review_, &BookReview::pause);
    connect(&document.classifier(), &LiveClassifier::changed, &review_, &BookReview::pause);
    connect(&document, &Document::edited, this, [this, &document] {
        if (session_.isChecked(*session_.current()) && !document.editor().isRetouching()) {
            workspace_->notices().offer(tr("This page is checked, so its result stays as it is."),
                                        tr("Take the Mark Off"), [this] { toggleChecked(); });
        }
    });
    // Queued, since the exporter takes up its next task in answer to the same signal.
    connect(
        &workspace.exporter().worker(), &Worker::busyChanged, this,
        [this] {
            if (!workspace_->exporter().worker().busy()) {
                session_.forgetUnfinishedChecks();
            }
        },
        Qt::QueuedConnection);
}

bool BookControls::hasRule() {
    session_.flush();
    if (!session_.book().rule()) {
        showError(workspace_, tr("The book has no rule yet."),
                  tr("Paint a few strokes of at least two classes on any page."));
    }
    return session_.book().rule() != nullptr;
}

void BookControls::toggleChecked() {
    if (const QString reason = session_.saver().readOnlyReason(); !reason.isEmpty()) {
        session_.flush();
        workspace_->notices().add({tr("The mark cannot be changed here, because %1.").arg(reason)});
    } else if (session_.isChecked(*session_.current()) || hasRule()) {
        workspace_->notices().dismiss();
        workspace_->exporter().enqueue(session_.toggleChecked());
    }
}

void BookControls::paintNext() {
    if (hasRule()) {
        review_.reviewAll([this] {
            const auto page = review_.leastSure();
            page ? turner_.turnTo(*page)
                 : workspace_->notices().add(
                       {tr("Every page that can be read is painted, checked or blank.")});
        });
    }
}

void BookControls::rankBands() {
    if (hasRule()) {
        ranker_.restart([this, rule = session_.book().rule()](const Worker::Context& context) {
            return [this, ranking = rule->ranking(context.job)] {
                BookDialogs::showRanking(ranking, workspace_);
            };
        });
    }
}

void BookControls::publishPages(const PublishRequest& request) {
    whenWorkIsOnDisk([this, request] {
        runner_.restart([this, request, book = session_.book()](const Worker::Context& context) {
            PublishRequest whole = request;
            whole.addBook(book);
            return [this, account = Exporter::accountOf(publish(whole, context.job), whole.output)] {
                workspace_->notices().add(account);
            };
        });
    });
}

void BookControls::exportPages(BatchRequest request) {
    whenWorkIsOnDisk([this, request = std::move(request)] {
        if (!hasRule()) {
            return;
        }
        BatchRequest taught = request;
        taught.useBook(session_.book());
        runner_.restart([this, taught](const Worker::Context& context) {
            return [this, output = taught.output,
                    outcome = runBatch(
                        taught, [](const std::string&) {}, context.job)] {
                workspace_->notices().add({Exporter::accountOf(outcome, output / "report.html")});
            };
        });
    });
}

void BookControls::whenWorkIsOnDisk(const std::function<void()>& start) {
    workspace_->project().whenSafeToLeave([self = QPointer(this), start] {
        if (self) {
            self->workspace_->exporter().enqueue([self, start](const Worker::Context&) {
                return [self, start] {
                    if (self) {
                        start();
                    }
                };
            });
        }
    });
}

} // namespace npc::ui
