#include "ui/window/file_menu.hpp"

#include "ui/dialogs/details_dialog.hpp"
#include "ui/dialogs/preferences_dialog.hpp"
#include "ui/support/file_dialogs.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"
#include "ui/window/main_window.hpp"
#include "ui/window/project_controls.hpp"
#include "ui/window/workspace.hpp"

#include <QSettings>

namespace npc::ui {

FileMenu::FileMenu(MainWindow& window) : QMenu(tr("&File"), &window), window_(window) {
    openActions_ = {
        addItem(this, tr("Open a &Folder…"), {Qt::CTRL | Qt::SHIFT | Qt::Key_O},
                [&window] {
                    askForFolder(&window, tr("Open a Folder of Bands"),
                                 [&window](const Path& folder) { window.opener().open({{folder}}); });
                }),
        addItem(this, tr("&Open Images or a Project…"), {Qt::CTRL | Qt::Key_O},
                [&window] {
                    askForFiles(&window, tr("Open"), imageOrProjectFilter(),
                                [&window](const std::vector<Path>& files) { window.opener().open({files}); });
                }),
        addItem(this, tr("Open a &Book…"), {Qt::CTRL | Qt::SHIFT | Qt::Key_B},
                [&window] {
                    askForFolder(&window, tr("Open the Folder That Holds a Book's Pages"),
                                 [&window](const Path& folder) {
                                     window.opener().open({.inputs = {folder}, .asBook = true});
                                 });
                }),
        addItem(this, tr("Open the Sa&mple Page"), {}, [&window] { window.opener().openSample(); })};
    QMenu* recent = addMenu(tr("Open &Recent"));
    connect(recent, &QMenu::aboutToShow, this, [this, recent] { listRecent(*recent); });
    addItem(this, tr("Recover &Unsaved Work…"), {}, [&window] { window.offerRecovery(true); });
    addSeparator();
    pageActions_ = {
        addItem(this, tr("&Save"), {Qt::CTRL | Qt::Key_S},
                [&window] { window.workspace()->project().save(); }),
        addItem(this, tr("Save &As…"), {Qt::CTRL | Qt::SHIFT | Qt::Key_S},
                [&window] { window.workspace()->project().saveAs(); }),
        addItem(
            this, tr("Object &Details…"), {Qt::CTRL | Qt::Key_D},
            [&window] { openDialog(new DetailsDialog(window.workspace()->document(), window.workspace())); }),
        addItem(this, tr("&Close the Page"), {Qt::CTRL | Qt::Key_W}, [&window] { window.closePage(); })};
    addSeparator();
    addItem(this, tr("&Preferences…"), {}, [&window] { openDialog(new PreferencesDialog(&window)); });
    addItem(this, tr("&Quit"), {Qt::CTRL | Qt::Key_Q}, [&window] { window.close(); });
    setPageOpen(false);
}

void FileMenu::setPageOpen(bool open) {
    for (QAction* action : pageActions_) {
        action->setEnabled(open);
    }
}

QStringList FileMenu::recentProjects() {
    return QSettings().value("recentProjects").toStringList();
}

void FileMenu::rememberProject(const QString& file) {
    QStringList files = QStringList{file} + recentProjects();
    files.removeDuplicates();
    QSettings().setValue("recentProjects", files.mid(0, 10));
}

void FileMenu::listRecent(QMenu& menu) {
    menu.clear();
    // Whether they still exist is not looked into: a share that is away would hang the menu.
    for (const QString& file : recentProjects()) {
        addItem(&menu, plainMenuText(file), {}, [this, file] { window_.opener().open({{toPath(file)}}); });
    }
    if (menu.isEmpty()) {
        menu.addAction(tr("No projects yet"))->setEnabled(false);
    }
}

} // namespace npc::ui
