#include "ui/dialogs/snapshots_dialog.hpp"

#include "ui/document/document.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QBoxLayout>
#include <QDateTime>
#include <QDialogButtonBox>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QTreeWidget>

namespace npc::ui {

SnapshotsDialog::SnapshotsDialog(Document& document, QWidget* parent)
    : QDialog(parent), document_(document), name_(new QLineEdit), list_(new QTreeWidget) {
    setWindowTitle(tr("Snapshots"));
    name_->setAccessibleName(tr("Name of a new snapshot"));
    name_->setPlaceholderText(name_->accessibleName());
    list_->setAccessibleName(tr("Snapshots"));
    list_->setHeaderLabels({tr("Name"), tr("Taken"), tr("Labelled pixels")});
    list_->setRootIsDecorated(false);
    list_->setColumnWidth(0, 240);
    list_->setColumnWidth(1, 150);
    auto* take = new QPushButton(tr("&Take Snapshot"));
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    QPushButton* restore = buttons->addButton(tr("&Return to This One"), QDialogButtonBox::ActionRole);
    QPushButton* remove = buttons->addButton(tr("&Delete"), QDialogButtonBox::ActionRole);

    auto* top = new QHBoxLayout;
    top->addWidget(name_, 1);
    top->addWidget(take);
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(plainLabel(tr("A snapshot keeps the classes and strokes as they are now, inside the "
                                    "project. The program takes one by itself before a merge, a deletion, a "
                                    "clearing or an import, and keeps the last eight of those.")));
    layout->addLayout(top);
    layout->addWidget(list_, 1);
    layout->addWidget(buttons);
    take->setDefault(true);
    resize(560, 380);

    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(take, &QPushButton::clicked, this, [this] {
        document_.takeSnapshot(name_->text().trimmed());
        name_->clear();
        showSnapshots();
    });
    connect(restore, &QPushButton::clicked, this, [this] {
        document_.returnToSnapshot(selectedRow());
        accept();
    });
    connect(remove, &QPushButton::clicked, this, [this] {
        document_.deleteSnapshot(selectedRow());
        showSnapshots();
    });
    const auto enable = [this, restore, remove] {
        restore->setEnabled(selectedRow() >= 0);
        remove->setEnabled(selectedRow() >= 0);
    };
    connect(list_, &QTreeWidget::currentItemChanged, this, enable);
    showSnapshots();
    enable();
}

int SnapshotsDialog::selectedRow() const {
    return list_->currentIndex().row();
}

void SnapshotsDialog::showSnapshots() {
    list_->setCurrentItem(nullptr);
    list_->clear();
    for (const Snapshot& snapshot : document_.snapshots()) {
        const QDateTime taken = QDateTime::fromString(toQt(snapshot.created), Qt::ISODate).toLocalTime();
        list_->setCurrentItem(
            new QTreeWidgetItem(list_, {toQt(snapshot.name), QLocale().toString(taken, QLocale::ShortFormat),
                                        countText(snapshot.labelling.labels.labelledPixels())}));
    }
}

} // namespace npc::ui
