#include "ui/window/examine_menu.hpp"

#include "ui/panels/changes_panel.hpp"
#include "ui/support/widgets.hpp"
#include "ui/window/aligner.hpp"
#include "ui/window/examiner.hpp"
#include "ui/window/workspace.hpp"

namespace npc::ui {

ExamineMenu::ExamineMenu(Workspace& workspace) : QMenu(tr("Exa&mine"), &workspace) {
    Document& document = workspace.document();
    using enum ExaminingTool::Purpose;
    const Toolbox& toolbox = workspace.toolbox();
    addItem(this, tr("&Areas of the Classes"), {}, [&workspace] { workspace.showAreas(); });
    addActions({toolbox.actionFor(Distance), toolbox.actionFor(Scale)});
    addItem(this, tr("&Type the Resolution…"), {}, [&workspace] { workspace.examiner().askForResolution(); });
    addSeparator();
    addItem(this, tr("Spectra: Is It the Same &Ink?"), {}, [&workspace] { workspace.showSpectra(); });
    addActions({toolbox.actionFor(Pin), toolbox.actionFor(WhiteTarget)});
    addSeparator();
    addItem(this, tr("&Compare with a Later Capture…"), {},
            [&workspace] { workspace.aligner().askForLaterCapture(); });
    const QList needingLater{addItem(this, tr("Go to the &Next Change"), {Qt::Key_A},
                                     [&workspace] { workspace.changesPanel().showNext(); }),
                             addItem(this, tr("Dis&miss This Change"), {Qt::SHIFT | Qt::Key_A},
                                     [&workspace] { workspace.changesPanel().dismissChosen(); }),
                             addItem(this, tr("&Remove the Later Capture"), {}, [&document] {
                                 document.changeLater(tr("Remove the Later Capture"), std::nullopt);
                             })};
    const auto enable = [needingLater, &document] {
        std::ranges::for_each(needingLater,
                              [&](QAction* action) { action->setEnabled(document.later().has_value()); });
    };
    connect(&document, &Document::laterChanged, this, enable);
    connect(&document, &Document::pageReplaced, this, enable);
    enable();
}

} // namespace npc::ui
