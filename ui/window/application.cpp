#include "ui/window/application.hpp"

#include "core/support/version.hpp"
#include "ui/dialogs/preferences_dialog.hpp"

#include <QFontDatabase>

#include <clocale>

namespace npc::ui {

Application::Application(int& argc, char** argv) : QApplication(argc, argv) {
    // Qt adopts the user's locale, in which C libraries would read and write decimal commas.
    std::setlocale(LC_NUMERIC, "C");
    setOrganizationName("npc-studio");
    setApplicationName("npc-studio");
    setApplicationDisplayName(tr("NPC Studio"));
    setApplicationVersion(programVersion());
    setDesktopFileName("npc-studio");
    applyTheme(preferredTheme());
}

Application::~Application() {
    Worker::joinAll();
}

} // namespace npc::ui
