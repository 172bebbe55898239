#include "ui/window/bands_menu.hpp"

#include "core/bands/derive.hpp"
#include "ui/dialogs/calibration_dialog.hpp"
#include "ui/support/file_dialogs.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"
#include "ui/window/aligner.hpp"
#include "ui/window/band_tools.hpp"
#include "ui/window/importer.hpp"
#include "ui/window/project_controls.hpp"
#include "ui/window/workspace.hpp"

namespace npc::ui {

BandsMenu::BandsMenu(Workspace& workspace) : QMenu(tr("&Bands"), &workspace) {
    Document& document = workspace.document();
    const auto step = [&document](int by) {
        const int count = document.bands().count();
        document.chooseBand((document.shownBand() + by + count) % count);
    };
    addItem(this, tr("&Previous Band"), {Qt::Key_PageUp}, [step] { step(-1); });
    addItem(this, tr("&Next Band"), {Qt::Key_PageDown}, [step] { step(1); });
    addItem(this, tr("&Follow the Best Band"), {Qt::Key_Home},
            [&document] { document.setFollowsBest(true); });
    addSeparator();
    BandTools& tools = workspace.bandTools();
    addItem(this, tr("Find a &Better Band"), {Qt::CTRL | Qt::Key_B}, [&tools] { tools.findBetterBand(); });
    QMenu* reveal = addMenu(tr("Re&veal"));
    const auto listClasses = [reveal, &tools, &document] {
        reveal->clear();
        for (const LabelClass& one : document.editor().classes()) {
            addItem(reveal, tr("Reveal %1").arg(plainMenuText(toQt(one.name))), {},
                    [&tools, id = one.id] { tools.reveal(id); });
        }
    };
    connect(&document.editor(), &LabelEditor::classesChanged, reveal, listClasses);
    listClasses();
    QMenu* derived = addMenu(tr("&Derived Bands"));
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
    addItem(this, tr("&Which Bands Are Enough?"), {}, [&tools] { tools.findSubsets(); });
    QMenu* corrections = addMenu(tr("&Corrections"));
    addItem(corrections, tr("&Flat Field and Dark Frame…"), {}, [&tools, &workspace] {
        openDialog(new CalibrationDialog(
            [&tools](const CalibrationFrames& frames) { tools.calibrate(frames); }, &workspace));
    });
    addItem(corrections, tr("&Register the Bands"), {},
            [&workspace] { workspace.aligner().registerBands(); });
    addItem(corrections, tr("Remove &All Corrections"), {}, [&tools] { tools.removeCorrections(); });
    addSeparator();
    addItem(this, tr("&Add Bands…"), {}, [&workspace] {
        askForFiles(&workspace, tr("Add Bands"), imageFilter(),
                    [&workspace](const std::vector<Path>& files) { workspace.importer().editBands(files); });
    });
    for (const auto& [title, origin] :
         {std::pair(tr("Add a Cap&ture…"), Origin::Aligned), {tr("Add the &Other Side…"), Origin::Back}}) {
        addItem(this, title, {},
                [&workspace, heading = QString(title).remove('&').chopped(1), from = origin] {
                    askForFiles(&workspace, heading, imageFilter(),
                                [&workspace, from](const std::vector<Path>& files) {
                                    workspace.aligner().add({{files, from}});
                                });
                });
    }
    addItem(this, tr("&Rename or Remove Bands…"), {}, [&workspace] { workspace.importer().editBands(); });
    addItem(this, tr("Find &Lost Bands…"), {}, [&workspace] { workspace.project().askToRelink(); });
    QAction* remaining = addItem(this, tr("Read Re&maining Bands"), {},
                                 [&document] { document.bands().loadMissing(document.shownBand()); });
    connect(this, &QMenu::aboutToShow, this, [remaining, &bands = document.bands()] {
        remaining->setEnabled(!bands.complete() && !bands.loader().busy());
    });
}

} // namespace npc::ui
