#include "ui/window/export_menu.hpp"

#include "core/export/cleaned_page.hpp"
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
                askWhere(suffix, filters, [write, &exporter](const Path& file) { write(exporter, file); });
            }
        });
    };
    const auto image = [](const std::string& kind, bool legend = false) {
        return
            [=](Exporter& to, const Path& file) { to.exportImage(kind, {.output = file, .legend = legend}); };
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
    add(tr("&Segmentation…"), {Qt::CTRL | Qt::Key_E}, "-segmentation", images, true, image("segmentation"));
    addItem(this, tr("&Cleaned Page…"), {}, [=, this, &exporter] {
        if (hasScores()) {
            const LabelEditor& editor = workspace_.document().editor();
            askForClasses(workspace_.document(), tr("Cleaned Page"),
                          tr("The image's metadata will say that it is altered."),
                          {{tr("&Remove"), bleedThroughOf(editor.classes(), editor.labels().classes())},
                           {tr("&Fill in with"), noClass, tr("The class that covers most")}},
                          &workspace_, [=, this, &exporter](const std::vector<ClassId>& ids) {
                              askWhere("-cleaned", images, [ids, &exporter](const Path& file) {
                                  exporter.exportImage("cleaned",
                                                       {.output = file, .of = ids[0], .fill = ids[1]});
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
                              askWhere("-isolated", images, [ids, &exporter](const Path& file) {
                                  exporter.exportImage("isolated", {.output = file, .of = ids[0]});
                              });
                          });
        }
    });
    add(tr("&Picture as Shown…"), {}, "-picture", images, false, image("overlay"));
    add(tr("Picture with Le&gend…"), {}, "-overlay", images, true, image("overlay", true));
    add(tr("This &Band's Values…"), {}, "-band", {images[1], images[0]}, false, image("band"));
    addSeparator();
    add(tr("&Labels…"), {}, "-labels", images, false, image("labels"));
    add(tr("&Masks, One a Class…"), {}, "-mask", images, false, [this](Exporter& to, const Path& file) {
        askBeforeReplacing(&workspace_, maskFiles(file, workspace_.document().editor().labelling()),
                           [&to, file] { to.exportImage("masks", {file}); });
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
    askWhereToSave(&workspace_, tr("Export"), workspace_.document().bands().page().title + suffix, filters,
                   write);
}

} // namespace npc::ui
