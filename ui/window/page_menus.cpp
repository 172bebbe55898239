#include "ui/window/page_menus.hpp"

#include "ui/dialogs/band_view_dialogs.hpp"
#include "ui/dialogs/snapshots_dialog.hpp"
#include "ui/panels/class_panel.hpp"
#include "ui/support/file_dialogs.hpp"
#include "ui/support/widgets.hpp"
#include "ui/window/band_tools.hpp"
#include "ui/window/export_menu.hpp"
#include "ui/window/importer.hpp"
#include "ui/window/project_controls.hpp"
#include "ui/window/tool_bar.hpp"
#include "ui/window/workspace.hpp"

#include <QMenu>

namespace npc::ui {

QList<QMenu*> PageMenus::create(Workspace& workspace) {
    return {editMenu(workspace), viewMenu(workspace), labelsMenu(workspace), bandsMenu(workspace),
            new ExportMenu(workspace)};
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
    BandTools& tools = workspace.bandTools();
    addItem(menu, tr("Find a &Better Band"), {Qt::CTRL | Qt::Key_B}, [&tools] { tools.findBetterBand(); });
    QMenu* derived = menu->addMenu(tr("&Derived Bands"));
    const QStringList kinds{
        tr("&Flatten: Remove Uneven Light"), tr("&Ratio and Difference of the Best Pair"),
        tr("&Principal Components (PCA)"),   tr("&Minimum Noise Fraction (MNF)"),
        tr("&Independent Components (ICA)"), tr("&Canonical Variates from the Labels (CVA)"),
        tr("The Mix of &Highest NPC")};
    for (int i = 0; i < kinds.size(); ++i) {
        addItem(derived, kinds[i], {}, [&tools, i] { tools.derive(derivableKinds.at(i)); });
    }
    derived->addSeparator();
    addItem(derived, tr("Remove &All Derived Bands"), {}, [&tools] { tools.removeDerivedBands(); });
    addItem(menu, tr("&Which Bands Are Enough?"), {}, [&tools] { tools.findSubsets(); });
    QMenu* corrections = menu->addMenu(tr("&Corrections"));
    addItem(corrections, tr("&Flat Field and Dark Frame…"), {}, [&tools, &workspace] {
        openDialog(new CalibrationDialog(
            [&tools](const Path& flats, const Path& darks) { tools.calibrate(flats, darks); }, &workspace));
    });
    addItem(corrections, tr("&Register Shifted Bands"), {}, [&tools] { tools.registerBands(); });
    addItem(corrections, tr("Remove &All Corrections"), {}, [&tools] { tools.removeCorrections(); });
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

} // namespace npc::ui
