#include "ui/dialogs/false_colour_dialog.hpp"

#include "ui/document/document.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>

namespace npc::ui {

FalseColourDialog::FalseColourDialog(Document& document, QWidget* parent) : QDialog(parent) {
    setWindowTitle(tr("False Colour"));
    auto* form = new QFormLayout(this);
    const std::vector<BandSource>& bands = document.bands().page().bands;
    const int last = static_cast<int>(std::ranges::count_if(
                         bands, [](const BandSource& band) { return !band.derivation; })) -
                     1;
    const std::array usual =
        bands.front().fromColour && last >= 2 ? std::array{0, 1, 2} : std::array{last, last / 2, 0};
    const QStringList names{tr("&Red"), tr("&Green"), tr("&Blue")};
    std::array<QComboBox*, 3> choices{};
    for (int i = 0; i < 3; ++i) {
        choices[i] = new QComboBox;
        for (int band = 0; band < std::ssize(bands); ++band) {
            choices[i]->addItem(document.bandTitle(band), toQt(bands[band].name));
        }
        const auto& present = document.view().falseColour;
        choices[i]->setCurrentIndex(present ? document.bands().indexOf((*present)[i]).value_or(0) : usual[i]);
        form->addRow(names[i], choices[i]);
    }
    form->addRow(mutedLabel(tr("A click on a band in the ranking goes back to grey.")));
    form->addRow(dialogButtons(this, tr("Show")));
    connect(this, &QDialog::accepted, this, [choices, &document] {
        document.changeView([&](ViewState& view) {
            view.look = Look::Band;
            view.falseColour = {choices[0]->currentData().toString().toStdString(),
                                choices[1]->currentData().toString().toStdString(),
                                choices[2]->currentData().toString().toStdString()};
        });
    });
}

} // namespace npc::ui
