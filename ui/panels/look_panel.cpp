#include "ui/panels/look_panel.hpp"

#include "core/view/colour_views.hpp"
#include "ui/document/document.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QComboBox>
#include <QGridLayout>
#include <QLabel>

namespace npc::ui {

QStringList lookTitles() {
    return {LookPanel::tr("This band"),
            LookPanel::tr("Own colours"),
            LookPanel::tr("Natural colour"),
            LookPanel::tr("Infrared false colour"),
            LookPanel::tr("Revealed and covered"),
            LookPanel::tr("Cleaned page"),
            LookPanel::tr("What was removed"),
            LookPanel::tr("Before and after"),
            LookPanel::tr("Before beside after"),
            LookPanel::tr("Change map")};
}

LookPanel::LookPanel(Document& document)
    : document_(document), look_(new QComboBox), removed_(new QComboBox), strength_(new QComboBox) {
    look_->setObjectName("look");
    look_->setAccessibleName(tr("What to show"));
    removed_->setAccessibleName(tr("The class to remove"));
    removed_->setPlaceholderText(tr("Choose what to remove"));
    strength_->setAccessibleName(tr("Strength of the cleaning"));
    strength_->setToolTip(tr("Careful keeps every doubtful mark, and leaves more traces.\n"
                             "Thorough leaves fewer, and may remove pale writing."));
    strength_->addItems({tr("Careful cleaning"), tr("Normal cleaning"), tr("Thorough cleaning")});
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins({});
    grid->addWidget(headingLabel(tr("Show")), 0, 0);
    grid->setColumnStretch(1, 1);
    for (int row = 0; QComboBox * box : {look_, removed_, strength_}) {
        box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
        grid->addWidget(box, row++, 1);
    }
    connect(look_, &QComboBox::activated, this,
            [this] { document_.chooseLook(static_cast<Look>(look_->currentData().toInt())); });
    connect(removed_, &QComboBox::activated, this, [this] {
        document_.changeView([id = static_cast<ClassId>(removed_->currentData().toInt())](ViewState& view) {
            view.removed = id;
        });
    });
    connect(strength_, &QComboBox::activated, this, [this](int row) {
        document_.changeMethod(
            [row](Method& method) { method.cleaning = static_cast<CleaningStrength>(row); });
    });
    connect(&document.editor(), &LabelEditor::editFinished, this, &LookPanel::showChoice);
    connect(&document, &Document::choicesChanged, this, &LookPanel::showChoice);
    connect(&document.editor(), &LabelEditor::classesChanged, this, &LookPanel::showChoice);
    showChoice();
}

void LookPanel::showChoice() {
    const ViewState& view = document_.view();
    look_->clear();
    for (int look = 0; const QString& title : lookTitles()) {
        if (document_.offers(static_cast<Look>(look))) {
            look_->addItem(static_cast<Look>(look) == Look::NaturalColour &&
                                   hasTrueColour(document_.bands().page())
                               ? tr("True colour")
                               : title,
                           look);
        }
        ++look;
    }
    look_->setPlaceholderText(tr("False colour"));
    look_->setCurrentIndex(view.falseColour ? -1 : look_->findData(static_cast<int>(view.look)));
    removed_->setVisible(view.showsCleaning());
    removed_->clear();
    for (const ClassId id : document_.learntClasses()) {
        removed_->addItem(tr("Without “%1”").arg(toQt(document_.editor().classes().get(id).name)), id);
    }
    removed_->setCurrentIndex(removed_->findData(document_.removedClass()));
    strength_->setVisible(view.showsCleaning());
    strength_->setCurrentIndex(static_cast<int>(document_.method().cleaning));
}

} // namespace npc::ui
