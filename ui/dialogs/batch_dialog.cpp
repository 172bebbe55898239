#include "ui/dialogs/batch_dialog.hpp"

#include "ui/support/file_dialogs.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>

namespace npc::ui {

BatchDialog::BatchDialog(const std::function<void(const std::vector<Path>&, const Path&)>& run,
                         QWidget* parent)
    : QDialog(parent), pages_(new QListWidget), output_(new QLineEdit) {
    setWindowTitle(tr("Apply to Other Pages"));
    pages_->setAccessibleName(tr("Pages"));
    output_->setAccessibleName(tr("Folder for the results"));
    QDialogButtonBox* buttons = dialogButtons(this, tr("Start"));
    auto* form = new QFormLayout(this);
    form->addRow(plainLabel(tr("Segments other pages with this page's classes and method. A page with labels "
                               "of its own is scored with them. "
                               "You can cancel, and start again later: what is finished is kept.")));
    form->addRow(pushButton(tr("Choose the &Folder That Holds the Pages…"), [this] {
        askForFolder(this, tr("The Folder That Holds the Pages"),
                     [this](const Path& codex) { listPages(codex); });
    }));
    form->addRow(pages_);
    form->addRow(tr("Results in"), withButton(output_, tr("C&hoose…"), [this] {
                     askForFolder(this, tr("Folder for the Results"),
                                  [this](const Path& folder) { output_->setText(pathText(folder)); });
                 }));
    form->addRow(buttons);
    resize(560, 460);
    const auto enable = [this, buttons] {
        buttons->button(QDialogButtonBox::Ok)
            ->setEnabled(!tickedPages().empty() && !output_->text().isEmpty());
    };
    connect(pages_, &QListWidget::itemChanged, this, enable);
    connect(output_, &QLineEdit::textChanged, this, enable);
    connect(&worker_, &Worker::failed, this,
            [this](const QString& message) { showError(this, tr("The folder cannot be read."), message); });
    connect(this, &QDialog::accepted, this, [this, run] { run(tickedPages(), toPath(output_->text())); });
    enable();
}

void BatchDialog::listPages(const Path& codex) {
    worker_.restart([this, codex](const Worker::Context&) {
        std::vector<Path> folders;
        for (const auto& entry : std::filesystem::directory_iterator(codex)) {
            if (entry.is_directory() && !toUtf8(entry.path().filename()).starts_with('.')) {
                folders.push_back(entry.path());
            }
        }
        std::ranges::sort(folders, naturalLess, toUtf8);
        return [this, codex, folders] {
            pages_->clear();
            for (const Path& folder : folders.empty() ? std::vector{codex} : folders) {
                auto* item = new QListWidgetItem(pathText(folder.filename()), pages_);
                item->setData(Qt::UserRole, pathText(folder));
                item->setCheckState(Qt::Checked);
            }
            output_->setText(pathText(codex) + tr("-results"));
        };
    });
}

std::vector<Path> BatchDialog::tickedPages() const {
    std::vector<Path> folders;
    for (int row = 0; row < pages_->count(); ++row) {
        if (pages_->item(row)->checkState() == Qt::Checked) {
            folders.push_back(toPath(pages_->item(row)->data(Qt::UserRole).toString()));
        }
    }
    return folders;
}

} // namespace npc::ui
