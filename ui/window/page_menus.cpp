#include "ui/window/page_menus.hpp"

#include "ui/dialogs/snapshots_dialog.hpp"
#include "ui/panels/class_panel.hpp"
#include "ui/support/file_dialogs.hpp"
#include "ui/support/widgets.hpp"
#include "ui/window/importer.hpp"
#include "ui/window/project_controls.hpp"
#include "ui/window/tool_bar.hpp"
#include "ui/window/workspace.hpp"

#include <QMenu>

namespace npc::ui {

QList<QMenu*> PageMenus::create(Workspace& workspace) {
    return {editMenu(workspace), viewMenu(workspace), labelsMenu(workspace), bandsMenu(workspace),
            exportMenu(workspace)};
}

QMenu* PageMenus::editMenu(Workspace& workspace) {
    auto* menu = new QMenu(tr("&Edit"), &workspace);
    Document& document = workspace.document();
    QAction* undo = addItem(menu, tr("&Undo"), {Qt::CTRL | Qt::Key_Z}, [&document] { document.undo(); });
    QAction* redo = addItem(menu, tr("&Redo"), {Qt::CTRL | Qt::SHIFT | Qt::Key_Z, Qt::CTRL | Qt::Key_Y},
                            [&document] { document.redo(); });
    const auto showHistory = [&history = document.history(), undo, redo] {
        undo->setText(tr("&Undo %1").arg(history.undoText()).trimmed());
        undo->setEnabled(history.canUndo());
        redo->setText(tr("&Redo %1").arg(history.redoText()).trimmed());
        redo->setEnabled(history.canRedo());
    };
    QObject::connect(&document.history(), &QUndoStack::indexChanged, menu, showHistory);
    showHistory();

    Toolbox& toolbox = workspace.toolbox();
    menu->addSeparator();
    menu->addActions(toolbox.actions());
    menu->addSeparator();
    addItem(menu, tr("Smaller Brush"), {Qt::Key_BracketLeft}, [&toolbox] { toolbox.growBrush(-1); });
    addItem(menu, tr("Larger Brush"), {Qt::Key_BracketRight}, [&toolbox] { toolbox.growBrush(1); });
    return menu;
}

QMenu* PageMenus::viewMenu(Workspace& workspace) {
    auto* menu = new QMenu(tr("&View"), &workspace);
    Canvas& canvas = workspace.canvas();
    addItem(menu, tr("Zoom &In"), {Qt::CTRL | Qt::Key_Plus, Qt::CTRL | Qt::Key_Equal},
            [&canvas] { canvas.glideBy(1.5, canvas.rect().center()); });
    addItem(menu, tr("Zoom &Out"), {Qt::CTRL | Qt::Key_Minus},
            [&canvas] { canvas.glideBy(1 / 1.5, canvas.rect().center()); });
    addItem(menu, tr("&Fit the Page"), {Qt::CTRL | Qt::Key_0}, [&canvas] { canvas.fit(); });
    addItem(menu, tr("&Actual Pixels"), {Qt::CTRL | Qt::Key_1},
            [&canvas] { canvas.centreOn(canvas.viewport().centre(), 1); });

    Document& document = workspace.document();
    menu->addSeparator();
    QMenu* overlay = menu->addMenu(tr("O&verlay"));
    const QStringList names = ToolBar::overlayNames();
    for (int mode = 0; mode < names.size(); ++mode) {
        addItem(overlay, names[mode], {}, [&document, mode] {
            document.changeView(
                [mode](ViewState& view) { view.overlay.mode = static_cast<OverlayMode>(mode); });
        })->setCheckable(true);
    }
    const auto lastShown = std::make_shared<OverlayMode>(OverlayMode::Tint);
    const auto showMode = [&document, overlay, lastShown] {
        const OverlayMode mode = document.view().overlay.mode;
        *lastShown = mode == OverlayMode::Off ? *lastShown : mode;
        for (QAction* action : overlay->actions()) {
            action->setChecked(overlay->actions().indexOf(action) == static_cast<int>(mode));
        }
    };
    QObject::connect(&document, &Document::viewChanged, menu, showMode);
    QObject::connect(overlay, &QMenu::aboutToShow, menu, showMode);
    showMode();
    addItem(menu, tr("Overlay On or Off"), {Qt::Key_S}, [&document, lastShown] {
        document.changeView([&](ViewState& view) {
            view.overlay.mode = view.overlay.mode == OverlayMode::Off ? *lastShown : OverlayMode::Off;
        });
    });
    return menu;
}

QMenu* PageMenus::labelsMenu(Workspace& workspace) {
    auto* menu = new QMenu(tr("&Labels"), &workspace);
    menu->addActions(workspace.classPanel().classActions());
    QMenu* choose = menu->addMenu(tr("&Paint With"));
    LabelEditor& editor = workspace.document().editor();
    for (int row = 0; row < 9; ++row) {
        addItem(choose, tr("Class in Row %1").arg(row + 1), {QKeySequence(Qt::Key_1 + row)}, [&editor, row] {
            if (row < editor.classes().size()) {
                editor.setActiveClass(editor.classes()[row].id);
            }
        });
    }
    menu->addSeparator();
    addItem(menu, tr("Go to the &Worst Stroke"), {Qt::Key_N},
            [&workspace] { workspace.finder().showNext(); });
    addItem(menu, tr("&Snapshots…"), {Qt::CTRL | Qt::Key_T},
            [&workspace] { openDialog(new SnapshotsDialog(workspace.document(), &workspace)); });
    addItem(menu, tr("&Import Labels…"), {Qt::CTRL | Qt::Key_I}, [&workspace] {
        LabelRequest request;
        request.indexImage = askForFile(&workspace, tr("Import Labels"), imageFilter());
        if (!request.empty()) {
            workspace.importer().importLabels(request);
        }
    });
    addItem(menu, tr("Import &Masks, One a Class…"), {}, [&workspace] {
        LabelRequest request;
        for (const Path& file : askForFiles(&workspace, tr("Import Masks"), imageFilter())) {
            request.masks.push_back({"", file});
        }
        if (!request.empty()) {
            workspace.importer().importLabels(request);
        }
    });
    return menu;
}

QMenu* PageMenus::bandsMenu(Workspace& workspace) {
    auto* menu = new QMenu(tr("&Bands"), &workspace);
    Document& document = workspace.document();
    const auto step = [&document](int by) {
        const int count = document.bands().count();
        document.chooseBand((document.shownBand() + by + count) % count);
    };
    addItem(menu, tr("&Previous Band"), {Qt::Key_PageUp}, [step] { step(-1); });
    addItem(menu, tr("&Next Band"), {Qt::Key_PageDown}, [step] { step(1); });
    addItem(menu, tr("&Follow the Best Band"), {Qt::Key_Home},
            [&document] { document.changeView([](ViewState& view) { view.followBest = true; }); });
    menu->addSeparator();
    addItem(menu, tr("&Add Bands…"), {}, [&workspace] {
        if (const std::vector<Path> files = askForFiles(&workspace, tr("Add Bands"), imageFilter());
            !files.empty()) {
            workspace.importer().editBands(files);
        }
    });
    addItem(menu, tr("&Rename or Remove Bands…"), {}, [&workspace] { workspace.importer().editBands(); });
    addItem(menu, tr("Find &Lost Bands…"), {}, [&workspace] { workspace.project().askToRelink(); });
    QAction* remaining = addItem(menu, tr("Read Re&maining Bands"), {},
                                 [&document] { document.bands().loadMissing(document.shownBand()); });
    QObject::connect(menu, &QMenu::aboutToShow, menu, [remaining, &bands = document.bands()] {
        remaining->setEnabled(!bands.complete() && !bands.loader().busy());
    });
    return menu;
}

QMenu* PageMenus::exportMenu(Workspace& workspace) {
    auto* menu = new QMenu(tr("E&xport"), &workspace);
    const auto add = [&](const QString& text, const QList<QKeySequence>& keys, const std::string& suffix,
                         const QStringList& filters, bool needsScores, void (Exporter::*write)(const Path&)) {
        addItem(menu, text, keys, [=, &workspace] {
            if (const QString obstacle = needsScores ? workspace.exporter().obstacleToScores() : QString();
                !obstacle.isEmpty()) {
                showError(&workspace, tr("There is nothing to export yet."), obstacle);
            } else if (const Path file =
                           askWhereToSave(&workspace, tr("Export"),
                                          workspace.document().bands().page().title + suffix, filters);
                       !file.empty()) {
                (workspace.exporter().*write)(file);
            }
        });
    };
    add(tr("&Segmentation…"), {Qt::CTRL | Qt::Key_E}, "-segmentation", imageExportFilters(), true,
        &Exporter::exportSegmentation);
    add(tr("&Labels…"), {}, "-labels", imageExportFilters(), false, &Exporter::exportLabels);
    add(tr("S&cores…"), {}, "-scores", {tr("CSV table (*.csv)"), tr("JSON (*.json)")}, true,
        &Exporter::exportScores);
    return menu;
}

} // namespace npc::ui
