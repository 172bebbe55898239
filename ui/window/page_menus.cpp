#include "ui/window/page_menus.hpp"

#include "ui/canvas/overview_map.hpp"
#include "ui/dialogs/class_choice_dialog.hpp"
#include "ui/dialogs/false_colour_dialog.hpp"
#include "ui/dialogs/snapshots_dialog.hpp"
#include "ui/panels/class_panel.hpp"
#include "ui/panels/findings_panel.hpp"
#include "ui/panels/look_panel.hpp"
#include "ui/support/file_dialogs.hpp"
#include "ui/support/widgets.hpp"
#include "ui/window/band_tools.hpp"
#include "ui/window/bands_menu.hpp"
#include "ui/window/examine_menu.hpp"
#include "ui/window/export_menu.hpp"
#include "ui/window/importer.hpp"
#include "ui/window/tool_bar.hpp"
#include "ui/window/workspace.hpp"

#include <QMenu>

namespace npc::ui {

QList<QMenu*> PageMenus::create(Workspace& workspace) {
    return {editMenu(workspace),      viewMenu(workspace),        labelsMenu(workspace),
            new BandsMenu(workspace), new ExamineMenu(workspace), new ExportMenu(workspace)};
}

QMenu* PageMenus::editMenu(Workspace& workspace) {
    auto* menu = new QMenu(tr("&Edit"), &workspace);
    Document& document = workspace.document();
    QAction* undo = addItem(menu, tr("&Undo"), {Qt::CTRL | Qt::Key_Z}, [&document] { document.undo(); });
    QAction* redo = addItem(menu, tr("&Redo"), {Qt::CTRL | Qt::SHIFT | Qt::Key_Z, Qt::CTRL | Qt::Key_Y},
                            [&document] { document.redo(); });
    const auto showHistory = [&document, undo, redo] {
        const QUndoStack& history = document.history();
        undo->setText(tr("&Undo %1").arg(history.undoText()).trimmed());
        undo->setEnabled(history.canUndo());
        redo->setText(tr("&Redo %1").arg(history.redoText()).trimmed());
        redo->setEnabled(history.canRedo());
    };
    QObject::connect(&document, &Document::edited, menu, showHistory);
    QObject::connect(&document, &Document::historySwapped, menu, showHistory);
    QObject::connect(&document, &Document::pageReplaced, menu, showHistory);
    showHistory();

    Toolbox& toolbox = workspace.toolbox();
    menu->addSeparator();
    menu->addActions(toolbox.actions());
    menu->addSeparator();
    menu->addAction(toolbox.retouchAction());
    menu->addAction(toolbox.protectAction());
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
    addItem(menu, tr("Turn &Clockwise"), {Qt::Key_R}, [&document] {
        document.changeView(
            [](ViewState& view) { view.quarterTurns = (view.quarterTurns + (view.mirrored ? 3 : 1)) % 4; });
    });
    addItem(menu, tr("Turn Anticlock&wise"), {Qt::SHIFT | Qt::Key_R}, [&document] {
        document.changeView(
            [](ViewState& view) { view.quarterTurns = (view.quarterTurns + (view.mirrored ? 1 : 3)) % 4; });
    });
    addItem(menu, tr("&Mirror"), {Qt::SHIFT | Qt::Key_M},
            [&document] { document.changeView([](ViewState& view) { view.mirrored = !view.mirrored; }); });
    menu->addSeparator();
    menu->addAction(workspace.overviewMap().action());
    QMenu* looks = menu->addMenu(tr("S&how"));
    for (int look = 0; const QString& title : lookTitles()) {
        addItem(looks, title, {},
                [&document, chosen = static_cast<Look>(look++)] { document.chooseLook(chosen); });
    }
    QObject::connect(looks, &QMenu::aboutToShow, looks, [looks, &document] {
        for (int look = 0; QAction * action : looks->actions()) {
            action->setEnabled(document.offers(static_cast<Look>(look++)));
        }
    });
    addItem(menu, tr("The Cl&eaned Page, or Back"), {Qt::Key_V}, [&document] {
        const bool colour = document.offers(Look::OwnColours);
        document.chooseLook(document.view().look != Look::Cleaned ? Look::Cleaned
                            : colour                              ? Look::OwnColours
                                                                  : Look::Band);
    });
    addItem(menu, tr("What Was &Removed, or the Cleaned Page"), {Qt::SHIFT | Qt::Key_V}, [&document] {
        document.chooseLook(document.view().look != Look::Removed ? Look::Removed : Look::Cleaned);
    });
    addItem(menu, tr("Stro&kes On or Off"), {Qt::SHIFT | Qt::Key_S}, [&document] {
        document.changeView([](ViewState& view) { view.overlay.showLabels = !view.overlay.showLabels; });
    });
    addItem(menu, tr("False Co&lour…"), {},
            [&workspace] { openDialog(new FalseColourDialog(workspace.document(), &workspace)); });
    addItem(menu, tr("Two Bands &Side by Side, or One"), {Qt::Key_C}, [&document] {
        const std::vector<int>& ranking = document.scores().analysis().ranking;
        const int other =
            ranking.front() != document.shownBand() || ranking.size() == 1 ? ranking.front() : ranking[1];
        document.changeView([&](ViewState& view) {
            view.compared =
                document.bands().indexOf(view.compared) ? "" : document.bands().source(other).name;
        });
    });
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
    addItem(menu, tr("Mer&ge Two Classes…"), {}, [&workspace, &labels = workspace.document().editor()] {
        if (const std::vector<ClassId> painted = labels.labels().classes(); painted.size() < 2) {
            showError(&workspace, tr("There is nothing to merge."),
                      tr("Fewer than two classes are painted."));
        } else {
            askForClasses(workspace.document(), tr("Merge Two Classes"),
                          tr("The first class goes, and its strokes become the second's."),
                          {{tr("&Merge"), labels.activeClass()},
                           {tr("&Into"), painted[painted[0] == labels.activeClass() ? 1 : 0]}},
                          &workspace, [&labels](const std::vector<ClassId>& ids) {
                              labels.mergeClasses(ids[0], ids[1]);
                          });
        }
    });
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
    addItem(menu, tr("&Fit Strokes to the Writing"), {Qt::SHIFT | Qt::Key_F},
            [&workspace] { workspace.bandTools().fitStrokes(); });
    addItem(menu, tr("Go to the &Next Finding"), {Qt::Key_J},
            [&workspace] { workspace.findingsPanel().showNext(); });
    addItem(menu, tr("Dismiss &This Finding"), {Qt::SHIFT | Qt::Key_J},
            [&workspace] { workspace.findingsPanel().dismissChosen(); });
    addItem(menu, tr("&Keep This Mark"), {Qt::Key_Y},
            [&workspace] { workspace.findingsPanel().decideChosen(true); });
    addItem(menu, tr("Remo&ve This Mark"), {Qt::Key_Delete, Qt::Key_Backspace},
            [&workspace] { workspace.findingsPanel().decideChosen(false); });
    addItem(menu, tr("Go to the &Worst Stroke"), {Qt::Key_N},
            [&workspace] { workspace.finder().showNext(); });
    addItem(menu, tr("&Snapshots…"), {Qt::CTRL | Qt::Key_T},
            [&workspace] { openDialog(new SnapshotsDialog(workspace.document(), &workspace)); });
    addItem(menu, tr("&Import Labels…"), {Qt::CTRL | Qt::Key_I}, [&workspace] {
        askForFile(&workspace, tr("Import Labels"), imageFilter(), [&workspace](const Path& file) {
            LabelRequest request;
            request.indexImage = file;
            workspace.importer().importLabels(request);
        });
    });
    addItem(menu, tr("Import a &Mask for Each Class…"), {}, [&workspace] {
        askForFiles(&workspace, tr("Import Masks"), imageFilter(),
                    [&workspace](const std::vector<Path>& files) {
                        LabelRequest request;
                        for (const Path& file : files) {
                            request.masks.push_back({"", file});
                        }
                        workspace.importer().importLabels(request);
                    });
    });
    return menu;
}

} // namespace npc::ui
