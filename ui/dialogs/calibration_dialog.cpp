#include "ui/dialogs/calibration_dialog.hpp"

#include "ui/support/file_dialogs.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>

namespace npc::ui {

CalibrationDialog::CalibrationDialog(const std::function<void(const CalibrationFrames&)>& apply,
                                     QWidget* parent)
    : QDialog(parent) {
    setWindowTitle(tr("Flat Field and Dark Frame"));
    auto* form = new QFormLayout(this);
    form->addRow(mutedLabel(tr("Give a folder with an image for each band, or one image for all. What you "
                               "leave empty stays as it is. The files are not changed.")));
    const auto addPlace = [&](const QString& name) {
        auto* line = new QLineEdit;
        line->setAccessibleName(name);
        const auto fillIn = [line](const Path& place) { line->setText(pathText(place)); };
        QHBoxLayout* row = withButton(line, tr("Folder…"), [=, this] { askForFolder(this, name, fillIn); });
        row->addWidget(
            pushButton(tr("Image…"), [=, this] { askForFile(this, name, imageFilter(), fillIn); }));
        form->addRow(name, row);
        return line;
    };
    const QLineEdit* flats = addPlace(tr("Flat fields"));
    const QLineEdit* darks = addPlace(tr("Dark frames"));
    form->addRow(dialogButtons(this, tr("Correct")));
    setMinimumWidth(560);
    const auto placeIn = [](const QLineEdit* line) {
        return line->text().isEmpty() ? std::nullopt : std::optional(toPath(line->text()));
    };
    connect(this, &QDialog::accepted, this, [=] { apply({placeIn(flats), placeIn(darks)}); });
}

} // namespace npc::ui
