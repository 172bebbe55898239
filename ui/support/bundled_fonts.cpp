#include "ui/support/bundled_fonts.hpp"

#include <QCoreApplication>
#include <QDir>
#include <QFontDatabase>

namespace npc::ui {

void addBundledFonts() {
    const QDir folder(QCoreApplication::applicationDirPath() + "/../share/npc-studio/fonts");
    for (const QFileInfo& file : folder.entryInfoList({"*.ttf"}, QDir::Files)) {
        QFontDatabase::addApplicationFont(file.filePath());
    }
}

} // namespace npc::ui
