#include "ui/dialogs/label_import_dialog.hpp"

#include "core/import/label_merging.hpp"
#include "ui/support/qt_images.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/theme.hpp"
#include "ui/support/widgets.hpp"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QHeaderView>
#include <QLabel>
#include <QTableWidget>

namespace npc::ui {

LabelImportDialog::LabelImportDialog(std::vector<LabelImage> images, Labelling current, QWidget* parent)
    : QDialog(parent), images_(std::move(images)), current_(std::move(current)),
      offered_(fitToPage(images_, current_)), table_(new QTableWidget(0, 4)),
      replace_(new QCheckBox(tr("Remove the page's present strokes first"))) {
    setWindowTitle(tr("Import Labels"));
    table_->setAccessibleName(tr("Values in the files"));
    table_->setHorizontalHeaderLabels({tr("File"), tr("Value"), tr("Pixels"), tr("Becomes")});
    table_->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    table_->verticalHeader()->hide();
    table_->setEditTriggers(QAbstractItemView::NoEditTriggers);
    table_->setSelectionMode(QAbstractItemView::NoSelection);
    QStringList warnings;
    for (LabelImage& image : images_) {
        for (LabelValue& value : image.values) {
            addRow(image, value);
        }
        for (const std::string& warning : image.warnings) {
            // The table is the window's way to invert a mask.
            warnings << sentence(toQt(warning.substr(
                0, warning.find("--") == std::string::npos ? warning.size() : warning.rfind(';'))));
        }
    }
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(plainLabel(tr("Choose the class that each value becomes. The import can be undone.")));
    layout->addWidget(table_, 1);
    if (!warnings.isEmpty()) {
        layout->addWidget(mutedLabel(warnings.mid(0, 6).join('\n')));
    }
    layout->addWidget(replace_);
    replace_->setVisible(current_.labels.labelledPixels() > 0);
    layout->addWidget(dialogButtons(this, tr("Import")));
    resize(680, 400);
}

void LabelImportDialog::addRow(const LabelImage& image, LabelValue& value) {
    const int row = table_->rowCount();
    table_->insertRow(row);
    table_->setItem(row, 0, new QTableWidgetItem(pathText(image.file.filename())));
    table_->setItem(row, 1, new QTableWidgetItem(swatchIcon(toQColor(value.swatch)), toQt(value.text)));
    table_->setItem(row, 2, new QTableWidgetItem(countText(value.pixels)));
    table_->item(row, 2)->setTextAlignment(Qt::AlignRight | Qt::AlignVCenter);
    auto* target = new QComboBox;
    target->setAccessibleName(tr("What %1 becomes").arg(toQt(value.text)));
    target->addItem(tr("Unlabelled"), noClass);
    for (const LabelClass& one : offered_) {
        target->addItem(swatchIcon(toQColor(one.colour)), toQt(one.name), one.id);
    }
    target->setCurrentIndex(target->findData(value.target));
    connect(target, &QComboBox::currentIndexChanged, this,
            [target, &value] { value.target = static_cast<ClassId>(target->currentData().toInt()); });
    table_->setCellWidget(row, 3, target);
}

ImportedLabels LabelImportDialog::imported() const {
    return mergeIntoPage(images_, offered_,
                         {current_.classes,
                          replace_->isChecked() ? LabelMap(current_.labels.size()) : current_.labels,
                          current_.retouches});
}

} // namespace npc::ui
