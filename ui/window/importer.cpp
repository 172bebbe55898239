#include "ui/window/importer.hpp"

#include "ui/dialogs/bands_dialog.hpp"
#include "ui/dialogs/label_import_dialog.hpp"
#include "ui/document/document.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QMessageBox>
#include <QPushButton>

namespace npc::ui {

Importer::Importer(Document& document, QWidget* parent)
    : QObject(parent), document_(document), parent_(parent) {
    connect(&document, &Document::pageReplaced, &worker_, &Worker::cancel);
    connect(&worker_, &Worker::failed, this,
            [this](const QString& message) { showError(parent_, tr("Nothing was imported."), message); });
}

void Importer::importLabels(LabelRequest request) {
    request.meaning.followHints = true;
    worker_.restart([this, request, target = LabelTarget::of(document_.bands().page())](
                        const Worker::Context& context) -> Worker::Result {
        try {
            return [this, images = readLabelImages(request, target, context.job)] {
                auto* dialog = new LabelImportDialog(images, document_.editor().labelling(), parent_);
                connect(dialog, &QDialog::accepted, this, [this, dialog] {
                    const ImportedLabels imported = dialog->imported();
                    document_.editor().replaceWithCare(tr("Import Labels"), imported.labelling);
                    emit warned(toQt(imported.warnings));
                });
                openDialog(dialog);
            };
        } catch (const UnrotatedLabels&) {
            LabelRequest turned = request;
            turned.unrotated = true;
            return [this, turned] { offerToTurnLabels(parent_, [this, turned] { importLabels(turned); }); };
        }
    });
}

void Importer::editBands(const std::vector<Path>& added) {
    worker_.restart([this, added](const Worker::Context& context) {
        return [this, survey = added.empty() ? Survey() : surveyInputs(added, {}, context.job)] {
            auto* dialog = new BandsDialog(survey, document_.bands(), parent_);
            connect(dialog, &QDialog::accepted, this, [this, dialog] {
                document_.changeBands(tr("Change Bands"), dialog->page());
                emit straysChosen(dialog->strays());
            });
            openDialog(dialog);
        };
    });
}

void offerToTurnLabels(QWidget* parent, const std::function<void()>& turn) {
    auto* box = new QMessageBox(
        QMessageBox::Question, Importer::tr("Turn the labels?"),
        Importer::tr(
            "These labels fit only the unrotated image. The bands carry an orientation tag, which the "
            "program that made the labels seems to have ignored."),
        QMessageBox::Cancel, parent);
    QObject::connect(box->addButton(Importer::tr("Turn Them with the Bands"), QMessageBox::AcceptRole),
                     &QPushButton::clicked, parent, turn);
    openDialog(box);
}

} // namespace npc::ui
