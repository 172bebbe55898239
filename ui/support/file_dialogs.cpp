#include "ui/support/file_dialogs.hpp"

#include "core/formats/file_format.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QFileDialog>
#include <QMessageBox>
#include <QPushButton>
#include <QSettings>

namespace npc::ui {
namespace {

constexpr const char* lastFolderKey = "lastFolder";

QFileDialog* ask(QWidget* parent, const QString& title, const QString& filter, QFileDialog::FileMode mode,
                 const std::function<void(const std::vector<Path>&)>& then) {
    auto* dialog =
        new QFileDialog(parent, title, QSettings().value(lastFolderKey, QDir::homePath()).toString(), filter);
    dialog->setFileMode(mode);
    QObject::connect(dialog, &QDialog::accepted, parent, [dialog, then] {
        QSettings().setValue(lastFolderKey, QFileInfo(dialog->selectedFiles().front()).absolutePath());
        then(toPaths(dialog->selectedFiles()));
    });
    return dialog;
}

auto withFirst(const PathReceiver& then) {
    return [then](const std::vector<Path>& paths) { then(paths.front()); };
}

QString imagePatterns() {
    QStringList extensions = toQt(enviFormat().extensions);
    for (const FileFormat& format : fileFormats()) {
        extensions << toQt(format.extensions);
    }
    return '*' + extensions.join(" *");
}

QString extensionIn(const QString& filter) {
    return filter.section("*.", 1, 1).section(')', 0, 0).trimmed();
}

} // namespace

void askForFiles(QWidget* parent, const QString& title, const QString& filter,
                 const std::function<void(const std::vector<Path>&)>& then) {
    openDialog(ask(parent, title, filter, QFileDialog::ExistingFiles, then));
}

void askForFile(QWidget* parent, const QString& title, const QString& filter, const PathReceiver& then) {
    openDialog(ask(parent, title, filter, QFileDialog::ExistingFile, withFirst(then)));
}

void askForFolder(QWidget* parent, const QString& title, const PathReceiver& then) {
    openDialog(ask(parent, title, {}, QFileDialog::Directory, withFirst(then)));
}

void askWhereToSave(QWidget* parent, const QString& title, const std::string& suggestedName,
                    const QStringList& filters, const PathReceiver& then,
                    const std::function<void()>& cancelled) {
    QFileDialog* dialog = ask(parent, title, filters.join(";;"), QFileDialog::AnyFile, withFirst(then));
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    // The dialog adds the suffix itself, so that its question about replacing a file is about the right one.
    dialog->setDefaultSuffix(extensionIn(filters.front()));
    QObject::connect(dialog, &QFileDialog::filterSelected, dialog,
                     [dialog](const QString& filter) { dialog->setDefaultSuffix(extensionIn(filter)); });
    QObject::connect(dialog, &QDialog::rejected, parent, cancelled);
    dialog->selectFile(toQt(safeFileName(suggestedName)) + '.' + extensionIn(filters.front()));
    openDialog(dialog);
}

void askBeforeReplacing(QWidget* parent, const std::vector<Path>& files, const std::function<void()>& write) {
    QStringList names;
    for (const Path& file : files) {
        if (std::error_code ignored; std::filesystem::exists(file, ignored)) {
            names.push_back(pathText(file.filename()));
        }
    }
    if (names.empty()) {
        write();
        return;
    }
    constexpr int mostNamed = 10;
    if (names.size() > mostNamed) {
        names = names.first(mostNamed) << "…";
    }
    auto* box = new QMessageBox(QMessageBox::Question, QFileDialog::tr("Replace Files?"), {},
                                QMessageBox::Cancel, parent);
    box->setTextFormat(Qt::PlainText);
    box->setText(QFileDialog::tr("This export would replace:\n\n%1").arg(names.join('\n')));
    box->setDefaultButton(QMessageBox::Cancel);
    QObject::connect(box->addButton(QFileDialog::tr("&Replace"), QMessageBox::DestructiveRole),
                     &QPushButton::clicked, parent, write);
    openDialog(box);
}

QString imageFilter() {
    return QFileDialog::tr("Images (%1);;All files (*)").arg(imagePatterns());
}

QString projectFilter() {
    return QFileDialog::tr("NPC Studio project (*.npc)");
}

QString imageOrProjectFilter() {
    return QFileDialog::tr("Images and projects (*.npc %1);;All files (*)").arg(imagePatterns());
}

QStringList imageExportFilters() {
    return {QFileDialog::tr("PNG image (*.png)"), QFileDialog::tr("TIFF image (*.tif *.tiff)")};
}

} // namespace npc::ui
