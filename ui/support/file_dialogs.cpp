#include "ui/support/file_dialogs.hpp"

#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"

#include <QFileDialog>
#include <QMessageBox>
#include <QPushButton>
#include <QSettings>

namespace npc::ui {
namespace {

constexpr const char* imagePatterns = "*.tif *.tiff *.png *.jpg *.jpeg *.jp2 *.j2k *.bmp *.hdr";
constexpr const char* lastFolderKey = "lastFolder";

std::vector<Path> run(QFileDialog& dialog, QFileDialog::FileMode mode) {
    dialog.setFileMode(mode);
    if (dialog.exec() != QDialog::Accepted) {
        return {};
    }
    QSettings().setValue(lastFolderKey, QFileInfo(dialog.selectedFiles().front()).absolutePath());
    return toPaths(dialog.selectedFiles());
}

QString lastFolder() {
    return QSettings().value(lastFolderKey, QDir::homePath()).toString();
}

Path firstOf(const std::vector<Path>& paths) {
    return paths.empty() ? Path() : paths.front();
}

QString extensionIn(const QString& filter) {
    return filter.section("*.", 1, 1).section(')', 0, 0).trimmed();
}

} // namespace

std::vector<Path> askForFiles(QWidget* parent, const QString& title, const QString& filter) {
    QFileDialog dialog(parent, title, lastFolder(), filter);
    return run(dialog, QFileDialog::ExistingFiles);
}

Path askForFile(QWidget* parent, const QString& title, const QString& filter) {
    QFileDialog dialog(parent, title, lastFolder(), filter);
    return firstOf(run(dialog, QFileDialog::ExistingFile));
}

Path askForFolder(QWidget* parent, const QString& title) {
    QFileDialog dialog(parent, title, lastFolder());
    return firstOf(run(dialog, QFileDialog::Directory));
}

Path askWhereToSave(QWidget* parent, const QString& title, const std::string& suggestedName,
                    const QStringList& filters) {
    QFileDialog dialog(parent, title, lastFolder(), filters.join(";;"));
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    // The dialog adds the suffix itself, so that its question about replacing a file is about the right one.
    dialog.setDefaultSuffix(extensionIn(filters.front()));
    QObject::connect(&dialog, &QFileDialog::filterSelected, &dialog,
                     [&](const QString& filter) { dialog.setDefaultSuffix(extensionIn(filter)); });
    dialog.selectFile(toQt(safeFileName(suggestedName)) + '.' + extensionIn(filters.front()));
    return firstOf(run(dialog, QFileDialog::AnyFile));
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
    return QFileDialog::tr("Images (%1);;All files (*)").arg(imagePatterns);
}

QString projectFilter() {
    return QFileDialog::tr("NPC Studio project (*.npc)");
}

QString imageOrProjectFilter() {
    return QFileDialog::tr("Images and projects (*.npc %1);;All files (*)").arg(imagePatterns);
}

QStringList imageExportFilters() {
    return {QFileDialog::tr("PNG image (*.png)"), QFileDialog::tr("TIFF image (*.tif *.tiff)")};
}

} // namespace npc::ui
