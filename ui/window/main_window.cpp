#include "ui/window/main_window.hpp"

#include "core/support/version.hpp"
#include "ui/dialogs/preferences_dialog.hpp"
#include "ui/support/file_dialogs.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/theme.hpp"
#include "ui/support/widgets.hpp"
#include "ui/window/notice_bar.hpp"
#include "ui/window/page_menus.hpp"
#include "ui/window/welcome_view.hpp"
#include "ui/window/workspace.hpp"

#include <QDropEvent>
#include <QMenuBar>
#include <QMessageBox>
#include <QMimeData>
#include <QStackedWidget>

namespace npc::ui {
namespace {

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
    : opener_(this, [this](std::unique_ptr<Document> document,
                           const QStringList& warnings) { showDocument(std::move(document), warnings); }),
      views_(new QStackedWidget) {
    setWindowIcon(icon("npc-studio"));
    setAcceptDrops(true);
    setCentralWidget(views_);
    views_->addWidget(new WelcomeView(addFileMenu()));
    addHelpMenu();
    resize(1340, 720);
}

QList<QAction*> MainWindow::addFileMenu() {
    QMenu* menu = menuBar()->addMenu(tr("&File"));
    const QList<QAction*> ways{
        addItem(menu, tr("Open a &Folder…"), {Qt::CTRL | Qt::SHIFT | Qt::Key_O},
                [this] {
                    if (const Path folder = askForFolder(this, tr("Open a Folder of Bands"));
                        !folder.empty()) {
                        opener_.open({{folder}});
                    }
                }),
        addItem(menu, tr("&Open Files…"), {Qt::CTRL | Qt::Key_O},
                [this] {
                    if (const std::vector<Path> files = askForFiles(this, tr("Open"), imageFilter());
                        !files.empty()) {
                        opener_.open({files});
                    }
                }),
        addItem(menu, tr("Open the Sa&mple Page"), {}, [this] { opener_.openSample(); })};
    menu->addSeparator();
    addItem(menu, tr("&Preferences…"), {}, [this] { openDialog(new PreferencesDialog(this)); });
    addItem(menu, tr("&Quit"), {Qt::CTRL | Qt::Key_Q}, [this] { close(); });
    return ways;
}

void MainWindow::addHelpMenu() {
    helpMenu_ = menuBar()->addMenu(tr("&Help"));
    addItem(helpMenu_, tr("&About NPC Studio"), {}, [this] {
        QMessageBox::about(this, tr("About NPC Studio"),
                           tr("NPC Studio %1\n\nThe method: %2").arg(programVersion(), paperCitation()));
    });
}

void MainWindow::showDocument(std::unique_ptr<Document> document, const QStringList& warnings) {
    delete workspace_;
    setWindowTitle(toQt(document->bands().page().title).replace("[*]", "[*][*]"));
    workspace_ = new Workspace(std::move(document));
    views_->setCurrentIndex(views_->addWidget(workspace_));
    for (QMenu* menu : PageMenus::create(*workspace_)) {
        menuBar()->insertMenu(helpMenu_->menuAction(), menu);
    }
    workspace_->notices().add(warnings);
    workspace_->setFocus();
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
    opener_.open({localFiles(*event->mimeData())});
}

} // namespace npc::ui
