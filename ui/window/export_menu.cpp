#include "ui/window/export_menu.hpp"

#include "core/export/page_images.hpp"
#include "ui/dialogs/batch_dialog.hpp"
#include "ui/dialogs/class_choice_dialog.hpp"
#include "ui/support/file_dialogs.hpp"
#include "ui/support/widgets.hpp"
#include "ui/window/workspace.hpp"

namespace npc::ui {

ExportMenu::ExportMenu(Workspace& workspace) : QMenu(tr("E&xport"), &workspace), workspace_(workspace) {
    Exporter& exporter = workspace.exporter();
    const auto add = [&](const QString& text, const QList<QKeySequence>& keys, const std::string& suffix,
                         const QStringList& filters, bool needsScores,
                         const std::function<void(Exporter&, const Path&)>& write) {
        addItem(this, text, keys, [=, this, &exporter] {
            if (!needsScores || hasScores()) {
                askWhere(suffix, filters, [&](const Path& file) { write(exporter, file); });
            }
        });
    };
    const QStringList images = imageExportFilters();
    add(tr("&Report…"), {Qt::CTRL | Qt::Key_R}, "-report",
        {tr("PDF document (*.pdf)"), tr("Web page (*.html)"), tr("Excel workbook (*.xlsx)"),
         tr("CSV table (*.csv)"), tr("JSON (*.json)")},
        true, [this](Exporter& to, const Path& file) {
            askBeforeReplacing(&workspace_, {Exporter::projectOfReport(file)},
                               [&to, file] { to.exportReport(file); });
        });
    add(tr("Sc&ores…"), {}, "-scores", {tr("CSV table (*.csv)"), tr("JSON (*.json)")}, true,
        &Exporter::exportScores);
    addSeparator();
    add(tr("&Segmentation…"), {Qt::CTRL | Qt::Key_E}, "-segmentation", images, true,
        &Exporter::exportSegmentation);
    addItem(this, tr("&Cleaned Page…"), {}, [=, this, &exporter] {
        if (hasScores()) {
            askForClasses(workspace_.document(), tr("Cleaned Page"),
                          tr("The image's metadata will say that it is altered."),
                          {{tr("&Remove"), bleedThroughOf(workspace_.document().editor().labelling())},
                           {tr("&Fill in with"), noClass, tr("The class that covers most")}},
                          &workspace_, [=, this, &exporter](const std::vector<ClassId>& ids) {
                              askWhere("-cleaned", images, [&](const Path& file) {
                                  exporter.exportCleaned(file, {ids[0], ids[1]});
                              });
                          });
        }
    });
    addItem(this, tr("One Class &Alone…"), {}, [=, this, &exporter] {
        if (hasScores()) {
            askForClasses(workspace_.document(), tr("One Class Alone"),
                          tr("The class comes out black on white."),
                          {{tr("&Class"), workspace_.document().view().overlay.isolated}}, &workspace_,
                          [=, this, &exporter](const std::vector<ClassId>& ids) {
                              askWhere("-isolated", images,
                                       [&](const Path& file) { exporter.exportIsolated(file, ids[0]); });
                          });
        }
    });
    add(tr("&Picture as Shown…"), {}, "-picture", images, false,
        [](Exporter& to, const Path& file) { to.exportPicture(file, false); });
    add(tr("Picture with Le&gend…"), {}, "-overlay", images, true,
        [](Exporter& to, const Path& file) { to.exportPicture(file, true); });
    add(tr("This &Band's Values…"), {}, "-band", {images[1], images[0]}, false, &Exporter::exportBand);
    addSeparator();
    add(tr("&Labels…"), {}, "-labels", images, false, &Exporter::exportLabels);
    add(tr("&Masks, One a Class…"), {}, "-mask", images, false, [this](Exporter& to, const Path& file) {
        askBeforeReplacing(&workspace_, maskFiles(file, workspace_.document().editor().labelling()),
                           [&to, file] { to.exportMasks(file); });
    });
    addSeparator();
    addItem(this, tr("Apply to a Whole Code&x…"), {}, [this, &exporter] {
        if (hasScores()) {
            openDialog(
                new BatchDialog([&exporter](const std::vector<Path>& folders,
                                            const Path& output) { exporter.runBatch(folders, output); },
                                &workspace_));
        }
    });
}

bool ExportMenu::hasScores() {
    const QString obstacle = workspace_.exporter().obstacleToScores();
    if (!obstacle.isEmpty()) {
        showError(&workspace_, tr("There is nothing to export yet."), obstacle);
    }
    return obstacle.isEmpty();
}

void ExportMenu::askWhere(const std::string& suffix, const QStringList& filters,
                          const std::function<void(const Path&)>& write) {
    if (const Path file = askWhereToSave(&workspace_, tr("Export"),
                                         workspace_.document().bands().page().title + suffix, filters);
        !file.empty()) {
        write(file);
    }
}

} // namespace npc::ui
