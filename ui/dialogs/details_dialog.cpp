#include "ui/dialogs/details_dialog.hpp"

#include "ui/document/document.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPlainTextEdit>

namespace npc::ui {

DetailsDialog::DetailsDialog(Document& document, QWidget* parent, const QString& reason) : QDialog(parent) {
    setWindowTitle(tr("Object Details"));
    auto* form = new QFormLayout(this);
    if (!reason.isEmpty()) {
        form->addRow(plainLabel(reason));
    }
    const auto addLine = [form](const QString& label, const std::string& text) {
        auto* line = new QLineEdit(toQt(text));
        form->addRow(label, line);
        return line;
    };
    const ObjectDetails& details = document.details();
    const QLineEdit* institution = addLine(tr("&Institution"), details.institution);
    QLineEdit* shelfmark = addLine(tr("&Shelfmark"), details.shelfmark);
    const QLineEdit* folio = addLine(tr("&Folio"), details.folio);
    const QLineEdit* operatorName = addLine(tr("O&perator"), details.operatorName);
    const auto addCredit = [&](const QString& label, const std::string& text) {
        QLineEdit* line = addLine(label, text);
        line->setPlaceholderText(tr("As the image files say"));
        return line;
    };
    const QLineEdit* creator = addCredit(tr("Photographs &by"), details.creator);
    const QLineEdit* rights = addCredit(tr("&Rights"), details.rights);
    const QLineEdit* identifier = addCredit(tr("I&dentifier"), details.identifier);
    auto* notes = new QPlainTextEdit(toQt(details.notes));
    notes->setTabChangesFocus(true);
    form->addRow(tr("&Notes"), notes);
    form->addRow(dialogButtons(this, reason.isEmpty() ? tr("Apply") : tr("Continue")));
    shelfmark->setFocus();
    resize(480, 430);
    connect(this, &QDialog::accepted, this, [=, &document] {
        document.changeDetails({institution->text().toStdString(), shelfmark->text().toStdString(),
                                folio->text().toStdString(), operatorName->text().toStdString(),
                                notes->toPlainText().toStdString(), creator->text().toStdString(),
                                rights->text().toStdString(), identifier->text().toStdString()});
    });
}

} // namespace npc::ui
