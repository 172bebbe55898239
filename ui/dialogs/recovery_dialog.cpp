#include "ui/dialogs/recovery_dialog.hpp"

#include "core/project/project_writer.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QBoxLayout>
#include <QDateTime>
#include <QDialogButtonBox>
#include <QLabel>
#include <QMessageBox>
#include <QPushButton>
#include <QTreeWidget>

namespace npc::ui {

RecoveryDialog::RecoveryDialog(const std::vector<RecoverableWork>& found, QWidget* parent)
    : QDialog(parent), list_(new QTreeWidget) {
    setWindowTitle(tr("Recover Unsaved Work"));
    list_->setAccessibleName(windowTitle());
    list_->setHeaderLabels({tr("Page"), tr("Last changed"), tr("Labelled pixels")});
    list_->setRootIsDecorated(false);
    list_->setColumnWidth(0, 240);
    list_->setColumnWidth(1, 150);
    for (const RecoverableWork& work : found) {
        const QDateTime changed = QDateTime::fromMSecsSinceEpoch(work.modified / 1'000'000);
        auto* item =
            new QTreeWidgetItem(list_, {toQt(work.title), QLocale().toString(changed, QLocale::ShortFormat),
                                        countText(work.labelledPixels)});
        item->setData(0, Qt::UserRole, pathText(work.file));
    }
    QDialogButtonBox* buttons = dialogButtons(this, tr("&Recover"));
    QPushButton* discard = buttons->addButton(tr("&Discard…"), QDialogButtonBox::ActionRole);
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(plainLabel(
        found.empty()
            ? tr("There is no unsaved work.")
            : tr("This work was never saved to a project. It stays here until you save or discard it.")));
    layout->addWidget(list_, 1);
    layout->addWidget(buttons);
    resize(560, 300);

    const auto enable = [this, buttons, discard] {
        buttons->button(QDialogButtonBox::Ok)->setEnabled(list_->currentItem() != nullptr);
        discard->setEnabled(list_->currentItem() != nullptr);
    };
    connect(list_, &QTreeWidget::currentItemChanged, this, enable);
    connect(list_, &QTreeWidget::itemDoubleClicked, this, &QDialog::accept);
    connect(discard, &QPushButton::clicked, this, &RecoveryDialog::askToDiscard);
    connect(&worker_, &Worker::busyChanged, this, [this] { setEnabled(!worker_.busy()); });
    connect(&worker_, &Worker::failed, this,
            [this](const QString& message) { showError(this, tr("Nothing was discarded."), message); });
    list_->setCurrentItem(list_->topLevelItem(0));
    enable();
}

Path RecoveryDialog::chosenFile() const {
    return toPath(list_->currentItem()->data(0, Qt::UserRole).toString());
}

void RecoveryDialog::askToDiscard() {
    auto* box = new QMessageBox(QMessageBox::Question, windowTitle(), tr("Discard this work for good?"),
                                QMessageBox::Discard | QMessageBox::Cancel, this);
    box->setDefaultButton(QMessageBox::Cancel);
    connect(box->button(QMessageBox::Discard), &QAbstractButton::clicked, this, [this] {
        worker_.queue([this, file = chosenFile()](const Worker::Context&) {
            ProjectWriter(file).discard();
            return [this] { delete list_->currentItem(); };
        });
    });
    openDialog(box);
}

} // namespace npc::ui
