#include "ui/window/application.hpp"

#include "core/raster/recent_tiles.hpp"
#include "core/support/translation.hpp"
#include "core/support/version.hpp"
#include "ui/support/bundled_fonts.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/theme.hpp"
#include "ui/support/worker.hpp"

#include <QFontDatabase>
#include <QLibraryInfo>
#include <QTranslator>

#include <clocale>

namespace npc::ui {

namespace {

/// Sends Qt's tr() to the catalogue that the library's messages come from, so that there is only one.
class CatalogueTranslator : public QTranslator {
public:
    using QTranslator::QTranslator;

    bool isEmpty() const override { return false; }
    QString translate(const char* /*context*/, const char* english, const char* /*disambiguation*/,
                      int /*n*/) const override {
        const char* text = translated(english);
        return text == english ? QString() : QString::fromUtf8(text);
    }
};

} // namespace

Application::Application(int& argc, char** argv) : QApplication(argc, argv) {
    // Qt adopts the user's locale, in which C libraries would read and write decimal commas.
    std::setlocale(LC_NUMERIC, "C");
    useTranslationsIn(toPath(applicationDirPath()) / "../share/locale");
    // Enough for the tiles in view and those under the strokes, in 16 bands.
    RecentTiles::shared().setBudget(std::size_t{272} << 20);
    auto* ofQt = new QTranslator(this);
    if (ofQt->load(QLocale(), "qtbase", "_", QLibraryInfo::path(QLibraryInfo::TranslationsPath))) {
        installTranslator(ofQt);
    }
    installTranslator(new CatalogueTranslator(this));
    setOrganizationName("npc-studio");
    setApplicationName("npc-studio");
    setApplicationDisplayName(tr("NPC Studio"));
    setApplicationVersion(programVersion());
    setDesktopFileName("npc-studio");
    addBundledFonts();
    applyTheme(preferredTheme());
}

Application::~Application() {
    Worker::joinAll();
}

} // namespace npc::ui
