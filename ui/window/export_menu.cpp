#include "ui/window/export_menu.hpp"

#include "core/export/page_images.hpp"
#include "ui/dialogs/batch_dialog.hpp"
#include "ui/dialogs/class_choice_dialog.hpp"
#include "ui/dialogs/details_dialog.hpp"
#include "ui/dialogs/publish_dialog.hpp"
#include "ui/report/page_report.hpp"
#include "ui/report/picture_key.hpp"
#include "ui/support/file_dialogs.hpp"
#include "ui/support/widgets.hpp"
#include "ui/window/workspace.hpp"

#include <QCheckBox>
#include <QLabel>

namespace npc::ui {
namespace {

/// Says how many doubtful marks of the cleaning are open, as soon as that is known.
QLabel* openMarksLabel(LiveFindings& findings) {
    QLabel* label = plainLabel({});
    label->setObjectName("openMarks");
    const auto show = [label, &findings] {
        const int open = findings.open().value_or(Inspection()).openMarks();
        label->setText(
            !findings.coversCleaning() ? QString()
            : !findings.isCurrent()    ? ExportMenu::tr("Checking the cleaned page…")
            : open == 0
                ? ExportMenu::tr("No doubtful marks are open.")
                : ExportMenu::tr("Doubtful marks still open: %1. To go through them, press V and then J.")
                      .arg(open));
    };
    QObject::connect(&findings, &LiveFindings::changed, label, show);
    show();
    return label;
}

} // namespace

ExportMenu::ExportMenu(Workspace& workspace) : QMenu(tr("E&xport"), &workspace), workspace_(workspace) {
    Exporter& exporter = workspace.exporter();
    const auto add = [&](const QString& text, const QList<QKeySequence>& keys, const std::string& suffix,
                         const QStringList& filters, bool (ExportMenu::*isReady)(),
                         const std::function<void(Exporter&, const Path&)>& write) {
        addItem(this, text, keys, [=, this, &exporter] {
            if (isReady == nullptr || (this->*isReady)()) {
                askWhere(suffix, filters, [write, &exporter](const Path& file) { write(exporter, file); });
            }
        });
    };
    const auto image = [](const std::string& kind) {
        return
            [=](Exporter& to, const Path& file) { to.exportImage(kind, {.output = file, .asShown = true}); };
    };
    const QStringList images = imageExportFilters();
    addItem(this, tr("&Report…"), {Qt::CTRL | Qt::Key_R}, [this] { exportReport(); });
    add(tr("Sc&ores…"), {}, "-scores", {tr("CSV table (*.csv)"), tr("JSON (*.json)")}, &ExportMenu::hasScores,
        &Exporter::exportScores);
    addItem(this, tr("&For the Web…"), {}, [this, &exporter] {
        const auto run = [&exporter](const PublishRequest& request, bool wholeBook) {
            wholeBook ? emit exporter.bookToPublish(request) : exporter.publishPage(request);
        };
        openDialog(new PublishDialog(workspace_.document(), exporter.book.get(), run, &workspace_));
    });
    addSeparator();
    add(tr("&Segmentation…"), {Qt::CTRL | Qt::Key_E}, "-segmentation", images, &ExportMenu::hasClasses,
        image("segmentation"));
    Document& document = workspace.document();
    const auto exportCleaning = [this, &document](const std::string& kind, const QString& title,
                                                  const QString& note) {
        if (hasClasses()) {
            exportPicture(kind, title, note,
                          {{tr("&Remove"),
                            document.removedClass(),
                            {},
                            [&document](ClassId id) { document.findings().includeCleaningOf(id); }},
                           {tr("&Fill in with"), noClass, tr("The class that covers most")}});
        }
    };
    addItem(this, tr("&Cleaned Page…"), {}, [exportCleaning] {
        exportCleaning("cleaned", tr("Cleaned Page"),
                       tr("The image's metadata will say that it is altered."));
    });
    addItem(this, tr("&What Was Removed…"), {}, [exportCleaning] {
        exportCleaning("removed", tr("What Was Removed"),
                       tr("The picture is white where the cleaning changes nothing."));
    });
    addItem(this, tr("One Class &Alone…"), {}, [this, &document] {
        if (hasClasses()) {
            exportPicture(
                "isolated", tr("One Class Alone"), tr("The class comes out black on white."),
                {{tr("&Class"), document.method().reveal.value_or(document.view().overlay.isolated)}});
        }
    });
    addItem(this, tr("&Picture as Shown…"), {Qt::CTRL | Qt::Key_P}, [this, &document] {
        if (document.view().showsCleaning() && document.removedClass() == noClass) {
            showError(&workspace_, tr("There is no cleaned page yet."),
                      tr("Choose the class to remove under Show."));
            return;
        }
        exportPicture("overlay", tr("Picture as Shown"),
                      tr("It has the page's full resolution, and no strokes."));
    });
    add(tr("This &Band's Values…"), {}, "-band", {images[1], images[0]}, nullptr, image("band"));
    addSeparator();
    add(tr("&Labels…"), {}, "-labels", images, nullptr, image("labels"));
    add(tr("Re&touches…"), {}, "-retouches", images, nullptr, image("retouches"));
    add(tr("A &Mask for Each Class…"), {}, "-mask", images, nullptr, [this](Exporter& to, const Path& file) {
        askBeforeReplacing(&workspace_, maskFiles(file, workspace_.document().editor().labelling()),
                           [&to, file] { to.exportImage("masks", {file}); });
    });
    addSeparator();
    addItem(this, tr("Apply to Other Pa&ges…"), {}, [this, &exporter] {
        if (hasScores()) {
            openDialog(
                new BatchDialog([&exporter](const std::vector<Path>& folders,
                                            const Path& output) { exporter.runBatch(folders, output); },
                                &workspace_));
        }
    });
}

void ExportMenu::exportPicture(const std::string& kind, const QString& title, const QString& note,
                               const std::vector<ClassQuestion>& questions) {
    Document& document = workspace_.document();
    struct Choices {
        ExportRequest request{.output = {}, .scaleBar = false, .asShown = true};
        bool byShapeAndTone = false;
    };
    const auto choices = std::make_shared<Choices>();
    std::vector<QWidget*> boxes;
    const auto offer = [&](const QString& text, bool usual, const std::function<void(bool)>& set) {
        auto* box = new QCheckBox(text);
        connect(box, &QCheckBox::toggled, box, set);
        box->setChecked(usual);
        boxes.push_back(box);
    };
    const bool cleans = kind == "cleaned" || kind == "removed";
    if (cleans) {
        boxes.push_back(openMarksLabel(document.findings()));
    }
    if (cleans && !document.method().allBands) {
        offer(tr("Segment by shape and &tone first, which cleans far better"), true,
              [choices](bool on) { choices->byShapeAndTone = on; });
    }
    const Viewport& viewport = workspace_.canvas().viewport();
    offer(tr("Only the &part in view"), false,
          [choices, inView = viewport.pageRect(viewport.bounds())](bool on) {
              choices->request.part = on ? std::optional(inView) : std::nullopt;
          });
    if (document.scaledPage().hasScale()) {
        offer(tr("With a &scale bar"), false, [choices](bool on) { choices->request.scaleBar = on; });
    }
    if (kind == "overlay") {
        offer(tr("With a &legend"), !document.picture().picture().key.empty(),
              [choices](bool on) { choices->request.legend = on; });
    }
    if (kind == "cleaned" && document.bands().source(document.shownBand()).plane->format().bits > 8) {
        offer(tr("&Keep the source's depth, instead of 8 bits"), false,
              [choices](bool on) { choices->request.keepDepth = on; });
    }
    askForClasses(
        document, title, note, questions, &workspace_,
        [=, this, &document](const std::vector<ClassId>& ids) {
            askWhere(kind == "overlay" ? "-picture" : "-" + kind, imageExportFilters(),
                     [=, this, &document](const Path& file) {
                         document.changeMethod([&](Method& method) {
                             method.allBands = method.allBands || choices->byShapeAndTone;
                         });
                         ExportRequest request = choices->request;
                         request.output = file;
                         request.bothBands = true;
                         const cv::Rect region = document.method().regionOf(document.size());
                         request.swipe =
                             workspace_.canvas().swipeShareOf(request.part.value_or(region) & region);
                         request.of = ids.empty() ? noClass : ids[0];
                         request.fill = ids.size() < 2 ? noClass : ids[1];
                         workspace_.exporter().exportImage(kind, request);
                     });
        },
        boxes);
}

void ExportMenu::exportReport() {
    if (!workspace_.document().later() && !hasScores()) {
        return;
    }
    const auto goOn = [this] {
        askWhere("-report",
                 {tr("PDF document (*.pdf)"), tr("Web page (*.html)"), tr("Excel workbook (*.xlsx)"),
                  tr("CSV table (*.csv)"), tr("JSON (*.json)")},
                 [this](const Path& file) {
                     askBeforeReplacing(&workspace_, {projectOfReport(file)},
                                        [this, file] { workspace_.exporter().exportReport(file); });
                 });
    };
    if (!workspace_.document().details().shelfmark.empty()) {
        goOn();
        return;
    }
    auto* details =
        new DetailsDialog(workspace_.document(), &workspace_,
                          tr("The report is headed by the shelfmark, which this page has not yet got."));
    connect(details, &QDialog::accepted, this, goOn, Qt::QueuedConnection);
    openDialog(details);
}

bool ExportMenu::hasClasses() {
    return workspace_.document().ruleSource() || hasScores();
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
