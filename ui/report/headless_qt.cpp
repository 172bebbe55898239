#include "ui/report/headless_qt.hpp"

#include "ui/support/bundled_fonts.hpp"

#include <QGuiApplication>
#include <QLoggingCategory>

#include <clocale>

namespace npc::ui {

std::shared_ptr<void> startHeadlessQt() {
    static std::array<char, 4> name{"npc"};
    static std::array<char*, 2> arguments{name.data(), nullptr};
    static int count = 1;
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qunsetenv("QT_QPA_PLATFORMTHEME");
    // Qt's remarks on a missing desktop are not the user's concern.
    QLoggingCategory::setFilterRules("*.warning=false");
    auto application = std::make_shared<QGuiApplication>(count, arguments.data());
    addBundledFonts();
    std::setlocale(LC_NUMERIC, "C");
    QLocale::setDefault(QLocale(QLocale::English));
    return application;
}

} // namespace npc::ui
