#include "core/support/translation.hpp"
#include "tests/support/programs.hpp"
#include "tests/ui/window_fixture.hpp"

#include <clocale>

namespace npc::test {
namespace {

using Translation = Window;

TEST_F(Translation, OneCatalogueServesTheWindowAndTheLibrary) {
    writeText("xx.po", "msgid \"Open the Sample Page\"\nmsgstr \"Beispielseite\"\n"
                       "msgid \"the file is empty\"\nmsgstr \"die Datei ist leer\"\n"
                       "msgid \"{} and {}\"\nmsgstr \"{1} nach {0}\"\n"
                       "msgid \"{} and {} more\"\nmsgstr \"{} {} {}\"\n");
    ASSERT_EQ(
        runShell(folder, "mkdir -p xx/LC_MESSAGES && msgfmt xx.po -o xx/LC_MESSAGES/npc-studio.mo").status,
        0);
    qputenv("LANGUAGE", "xx");
    ASSERT_NE(std::setlocale(LC_MESSAGES, "C.utf8"), nullptr);
    useTranslationsIn(folder);

    EXPECT_EQ(QObject::tr("Open the Sample Page"), "Beispielseite");
    EXPECT_EQ(formatted("{} and {}", 1, 2), "2 nach 1");
    EXPECT_EQ(formatted("{} and {} more", 1, 2), "1 and 2 more");
    open({{writeText("empty.tif", "")}});
    EXPECT_THAT(answer(), HasSubstr("die Datei ist leer"));
    useTranslationsIn(path("nowhere"));
}

} // namespace
} // namespace npc::test
