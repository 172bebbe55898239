#include "ui/dialogs/class_choice_dialog.hpp"

#include "ui/document/document.hpp"
#include "ui/support/qt_images.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/theme.hpp"
#include "ui/support/widgets.hpp"

#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QPushButton>

namespace npc::ui {

void askForClasses(Document& document, const QString& title, const QString& note,
                   const std::vector<ClassQuestion>& questions, QWidget* parent,
                   const std::function<void(const std::vector<ClassId>&)>& then,
                   const std::vector<QWidget*>& further) {
    auto* dialog = new QDialog(parent);
    dialog->setWindowTitle(title);
    auto* form = new QFormLayout(dialog);
    QDialogButtonBox* buttons = dialogButtons(dialog, QDialog::tr("Continue"));
    std::vector<QComboBox*> choices;
    for (const ClassQuestion& question : questions) {
        QComboBox* choice = choices.emplace_back(new QComboBox);
        if (!question.automatic.isEmpty()) {
            choice->addItem(question.automatic, noClass);
        }
        for (const ClassId id : document.learntClasses()) {
            const LabelClass one = document.editor().classes().get(id);
            choice->addItem(swatchIcon(toQColor(one.colour)), toQt(one.name), id);
        }
        choice->setCurrentIndex(question.automatic.isEmpty() ? std::max(0, choice->findData(question.usual))
                                                             : 0);
        if (question.follow) {
            const auto follow = [choice, buttons, tell = question.follow] {
                buttons->button(QDialogButtonBox::Ok)->setEnabled(choice->currentIndex() >= 0);
                tell(static_cast<ClassId>(choice->currentData().toInt()));
            };
            choice->setPlaceholderText(QDialog::tr("Choose a class"));
            choice->setCurrentIndex(choice->findData(question.usual));
            QObject::connect(choice, &QComboBox::currentIndexChanged, dialog, follow);
            QObject::connect(dialog, &QDialog::finished, parent, [tell = question.follow] { tell(noClass); });
            follow();
        }
        form->addRow(question.label, choice);
    }
    std::ranges::for_each(further, [form](QWidget* widget) { form->addRow(widget); });
    form->addRow(mutedLabel(note));
    form->addRow(buttons);
    QObject::connect(dialog, &QDialog::accepted, parent, [parent, choices, then] {
        std::vector<ClassId> ids(choices.size());
        std::ranges::transform(choices, ids.begin(), [](const QComboBox* choice) {
            return static_cast<ClassId>(choice->currentData().toInt());
        });
        // After this dialog has gone, since another may follow.
        QMetaObject::invokeMethod(parent, [then, ids] { then(ids); }, Qt::QueuedConnection);
    });
    openDialog(dialog);
}

} // namespace npc::ui
