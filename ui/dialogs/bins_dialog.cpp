#include "ui/dialogs/bins_dialog.hpp"

#include "core/support/limits.hpp"
#include "ui/document/document.hpp"
#include "ui/support/widgets.hpp"

#include <QCheckBox>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QDoubleSpinBox>
#include <QFormLayout>
#include <QLabel>
#include <QPushButton>

namespace npc::ui {
namespace {

enum Kind { Automatic, Equal, Exact };

} // namespace

BinsDialog::BinsDialog(Document& document, QWidget* parent) : QDialog(parent) {
    setWindowTitle(tr("Bins"));
    const Method before = document.method();
    auto* kind = new QComboBox;
    kind->addItems({tr("Automatic"), tr("Equal bins"), tr("One for each value")});
    kind->setCurrentIndex(before.bins.exact                        ? Exact
                          : before.bins.count || before.bins.range ? Equal
                                                                   : Automatic);
    auto* count = new QSpinBox;
    count->setRange(1, limits::bins);
    count->setValue(before.bins.count.value_or(BinSettings::defaultCount));
    auto* ranged = new QCheckBox(tr("The same &range for all bands"));
    ranged->setChecked(before.bins.range.has_value());
    const auto& score = document.scores().score(document.shownBand());
    const ValueRange range =
        before.bins.range.value_or(score ? score->counts.summary.usefulRange() : ValueRange{0, 256});
    const auto endBox = [](const QString& name, double value) {
        QDoubleSpinBox* box = decimalBox(name);
        box->setDecimals(9);
        box->setRange(-1e15, 1e15);
        box->setKeyboardTracking(true);
        box->setValue(value);
        return box;
    };
    QDoubleSpinBox* low = endBox(tr("From"), range.low);
    QDoubleSpinBox* high = endBox(tr("To"), range.high);
    auto* unseen = new QComboBox;
    unseen->addItems({tr("The class of the nearest painted value"), tr("No class"), tr("The first class")});
    unseen->setCurrentIndex(static_cast<int>(before.unseen));
    QDialogButtonBox* buttons = dialogButtons(this, tr("Apply"));

    auto* form = new QFormLayout(this);
    form->addRow(mutedLabel(tr("Values in one bin count as the same. Automatic suits most pages: too many "
                               "bins flatter a band, and too few blur it.")));
    form->addRow(tr("&Bins"), kind);
    form->addRow(tr("&Number"), count);
    form->addRow(QString(), ranged);
    form->addRow(tr("&From"), low);
    form->addRow(tr("&To"), high);
    form->addRow(tr("&Unseen values get"), unseen);
    form->addRow(buttons);

    const auto enable = [=] {
        const bool equal = kind->currentIndex() == Equal;
        count->setEnabled(equal);
        ranged->setEnabled(equal);
        low->setEnabled(equal && ranged->isChecked());
        high->setEnabled(low->isEnabled());
        buttons->button(QDialogButtonBox::Ok)->setEnabled(!low->isEnabled() || low->value() < high->value());
    };
    connect(kind, &QComboBox::currentIndexChanged, this, enable);
    connect(ranged, &QCheckBox::toggled, this, enable);
    connect(low, &QDoubleSpinBox::valueChanged, this, enable);
    connect(high, &QDoubleSpinBox::valueChanged, this, enable);
    enable();
    connect(this, &QDialog::accepted, this, [=, &document] {
        Method method = before;
        method.bins = {count->isEnabled() ? std::optional(count->value()) : std::nullopt,
                       low->isEnabled() ? std::optional(ValueRange{low->value(), high->value()})
                                        : std::nullopt,
                       kind->currentIndex() == Exact};
        method.smooth = method.smooth && !method.bins.exact;
        method.unseen = static_cast<Unseen>(unseen->currentIndex());
        document.scores().setMethod(method);
    });
}

} // namespace npc::ui
