#include "ui/window/main_window.hpp"

#include "core/support/version.hpp"
#include "ui/dialogs/help_dialogs.hpp"
#include "ui/dialogs/recovery_dialog.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/theme.hpp"
#include "ui/support/widgets.hpp"
#include "ui/window/aligner.hpp"
#include "ui/window/band_tools.hpp"
#include "ui/window/book_controls.hpp"
#include "ui/window/file_menu.hpp"
#include "ui/window/guide.hpp"
#include "ui/window/notice_bar.hpp"
#include "ui/window/page_menus.hpp"
#include "ui/window/project_controls.hpp"
#include "ui/window/welcome_view.hpp"
#include "ui/window/workspace.hpp"

#include <QDropEvent>
#include <QMenuBar>
#include <QMessageBox>
#include <QMimeData>
#include <QScreen>
#include <QSettings>
#include <QStackedWidget>

namespace npc::ui {
namespace {

/// Leaves room for the window's frame.
QSize usualSizeOn(const QScreen& screen) {
    const QSize room = screen.availableSize() - QSize(16, 40);
    return (room * 0.8).expandedTo({1340, 720}).boundedTo(room);
}

std::vector<Path> localFiles(const QMimeData& data) {
    std::vector<Path> files;
    for (const QUrl& url : data.urls()) {
        if (url.isLocalFile()) {
            files.push_back(toPath(url.toLocalFile()));
        }
    }
    return files;
}

} // namespace

MainWindow::MainWindow()
    : opener_(this,
              [this](const ReadyPage& ready) {
                  whenSafeToLeave([this, ready] {
                      closeBook();
                      showPage(ready);
                  });
              }),
      views_(new QStackedWidget), fileMenu_(new FileMenu(*this)), recovery_(new NoticeBar) {
    setWindowIcon(icon("npc-studio"));
    setAcceptDrops(true);
    setCentralWidget(column({{recovery_, 0}, {views_, 1}}, 0));
    views_->addWidget(new WelcomeView(fileMenu_->openActions(),
                                      [this](const QString& file) { opener_.open({{toPath(file)}}); }));
    menuBar()->addMenu(fileMenu_);
    addHelpMenu();
    resize(usualSizeOn(*screen()));
    restoreGeometry(QSettings().value("layout/window").toByteArray());
    connect(
        &opener_, &PageOpener::bookFound, this,
        [this](const QString& folder, const ReadingChoices& reading) {
            leavePage([this, folder, reading] { openBook(toPath(folder), reading); });
        },
        Qt::QueuedConnection);
    connect(&bookReader_, &Worker::failed, this, [this](const QString& message) {
        showError(this, tr("The book could not be opened."), message);
    });
    offerRecovery(false);
}

MainWindow::~MainWindow() = default;

void MainWindow::openBook(const Path& folder, const ReadingChoices& reading,
                          const std::optional<PageList>& list) {
    bookReader_.restart([this, folder, reading, list](const Worker::Context& context) {
        // On the heap, so that the lock passes to the book and no copy of this result keeps it.
        const auto opened = std::make_shared<OpenBook>(openBookForWork(folder, reading, list, context.job));
        return [this, opened, reading] {
            book_ = std::make_unique<BookControls>(
                opened->book, std::move(opened->writer), toQt(opened->news),
                [this](const ReadyPage& ready) -> Workspace& {
                    showPage(ready);
                    menuBar()->insertMenu(helpMenu_->menuAction(), book_->menu());
                    return *workspace_;
                });
            connect(book_.get(), &BookControls::unreadable, &bookReader_, &Worker::failed);
            connect(book_.get(), &BookControls::pageListChosen, this,
                    [this, reading, place = opened->book.folder()->folder()](const PageList& chosen) {
                        leavePage([=, this] { openBook(place, reading, chosen); });
                    });
        };
    });
}

void MainWindow::closeBook() {
    bookReader_.cancel();
    book_.reset();
}

void MainWindow::offerRecovery(bool asked) {
    finder_.restart([this, asked](const Worker::Context&) {
        return [this, asked, found = findRecoverableWork()] {
            recovery_->dismiss();
            if (asked) {
                auto* dialog = new RecoveryDialog(found, this);
                connect(dialog, &QDialog::accepted, this,
                        [this, dialog] { opener_.open({{dialog->chosenFile()}}); });
                openDialog(dialog);
            } else if (!found.empty()) {
                recovery_->offer(
                    tr("Unsaved work on %1 was kept from last time.").arg(toQt(found.front().title)),
                    tr("Recover…"), [this] { offerRecovery(true); });
            }
        };
    });
}

void MainWindow::whenSafeToLeave(const std::function<void()>& then) {
    const auto leave = [this, then] { workspace_ == nullptr ? then() : workspace_->whenSafeToLeave(then); };
    if (book_) {
        book_->session().flush();
        book_->session().saver().whenIdle(this, leave);
    } else {
        leave();
    }
}

void MainWindow::leavePage(const std::function<void()>& then) {
    whenSafeToLeave([this, then] {
        closeBook();
        delete std::exchange(workspace_, nullptr);
        showProjectFile();
        then();
    });
}

void MainWindow::closePage() {
    leavePage([] {});
}

void MainWindow::resetLayout() {
    QSettings().remove("layout");
    showNormal();
    resize(usualSizeOn(*screen()));
    if (workspace_ != nullptr) {
        workspace_->resetLayout();
    }
}

void MainWindow::closeEvent(QCloseEvent* event) {
    QSettings().setValue("layout/window", saveGeometry());
    if (workspace_ != nullptr) {
        event->ignore();
        leavePage([this] { close(); });
    }
}

void MainWindow::showProjectFile() {
    Document* document = workspace_ != nullptr ? &workspace_->document() : nullptr;
    const Path file = document != nullptr ? document->autosave().file() : Path();
    const bool readOnly =
        document != nullptr && (document->autosave().state() == Autosave::State::ReadOnly ||
                                (book_ && !book_->session().saver().readOnlyReason().isEmpty()));
    const Path book = book_ ? book_->session().folder().folder() : Path();
    QString title = document == nullptr ? QString()
                    : book_
                        ? tr("%1 in %2").arg(toQt(document->bands().page().title), pathText(book.filename()))
                    : file.empty() ? toQt(document->bands().page().title)
                                   : pathText(file.filename());
    title.replace("[*]", "[*][*]");
    setWindowTitle(readOnly ? tr("%1 (read-only)").arg(title) : title);
    opener_.setOpenProject(readOnly ? Path() : file);
    fileMenu_->setPageOpen(document != nullptr);
    if (book_ || !file.empty()) {
        FileMenu::rememberProject(pathText(book_ ? book : file));
    }
}

void MainWindow::addHelpMenu() {
    helpMenu_ = menuBar()->addMenu(tr("&Help"));
    addItem(helpMenu_, tr("&What Is NPC?"), {Qt::Key_F1}, [this] { explainNpc(this); });
    addItem(helpMenu_, tr("&Keyboard Shortcuts"), {Qt::Key_Question},
            [this] { showShortcuts(*menuBar(), this); });
    addItem(helpMenu_, tr("&Guide on the Sample Page"), {}, [this] {
        QSettings().remove("guideSeen");
        opener_.openSample();
    });
    helpMenu_->addSeparator();
    addItem(helpMenu_, tr("&Reset the Layout"), {}, [this] { resetLayout(); });
    addItem(helpMenu_, tr("&About NPC Studio"), {}, [this] {
        openDialog(
            new QMessageBox(QMessageBox::NoIcon, tr("About NPC Studio"),
                            tr("NPC Studio %1\n\nThe method: %2").arg(programVersion(), paperCitation()),
                            QMessageBox::Ok, this));
    });
}

void MainWindow::showPage(const ReadyPage& ready) {
    if (workspace_ != nullptr) {
        workspace_->document().replacePage(*ready.bands, ready.project);
    } else {
        workspace_ = new Workspace(*ready.bands, ready.project);
        connect(&workspace_->document().autosave(), &Autosave::savedAs, this, &MainWindow::showProjectFile);
        views_->setCurrentIndex(views_->addWidget(workspace_));
        for (QMenu* menu : PageMenus::create(*workspace_)) {
            menuBar()->insertMenu(helpMenu_->menuAction(), menu);
        }
    }
    Document& document = workspace_->document();
    if (ready.file) {
        document.autosave().adopt(*ready.file);
        workspace_->project().showLocated(ready.file->located);
    }
    if (ready.inBook) {
        document.autosave().belongToBook(*ready.inBook);
    }
    if (ready.otherLabels) {
        document.editor().replaceWithCare(tr("Import Labels"), *ready.otherLabels);
    }
    showProjectFile();
    workspace_->notices().add(ready.warnings);
    if (ready.references.flats || ready.references.darks) {
        workspace_->notices().offer(tr("The camera's references lie beside this capture."),
                                    tr("Correct by Them"), [this, frames = ready.references] {
                                        workspace_->notices().dismiss();
                                        workspace_->bandTools().calibrate(frames);
                                    });
    }
    workspace_->setFocus();
    if (!ready.requests.empty() || !ready.captures.empty()) {
        workspace_->aligner().add(ready.requests, ready.captures);
    }
    // The guide speaks of the sample's strokes.
    if (!ready.file && !book_ && document.bands().page().isSynthetic() &&
        document.editor().labels().labelledPixels() > 0) {
        workspace_->guide().startIfUnseen();
    }
    emit opener_.shown();
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (!localFiles(*event->mimeData()).empty()) {
        event->setDropAction(Qt::CopyAction);
        event->accept();
    }
}

void MainWindow::dropEvent(QDropEvent* event) {
    // Never a move, after which the file manager would delete the originals.
    event->setDropAction(Qt::CopyAction);
    event->accept();
    if (const std::vector<Path> files = localFiles(*event->mimeData()); !files.empty()) {
        opener_.open({files});
    }
}

} // namespace npc::ui
