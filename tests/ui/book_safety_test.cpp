#include "core/project/project_reader.hpp"
#include "tests/support/programs.hpp"
#include "tests/ui/book_fixture.hpp"

#include <QPushButton>
#include <QTableWidget>

namespace npc::test {
namespace {

class BookSafety : public BookWindow {
protected:
    void press(const QString& text) {
        for (QPushButton* button : window->findChildren<QPushButton*>()) {
            if (button->isVisible() && button->text().remove('&').startsWith(text)) {
                button->click();
                settle();
                return;
            }
        }
        ADD_FAILURE() << "no button " << text.toStdString();
    }
    void photograph(const std::string& page, int seed) {
        write(fmt::format("{}/{}_450nm.tif", page, page.substr(page.rfind('/') + 1)),
              bandOver(truth, 100, seed));
        write(fmt::format("{}/{}_550nm.tif", page, page.substr(page.rfind('/') + 1)),
              bandOver(truth, 1500, seed + 1));
    }
    void setWritable(const std::string& name, bool writable) const {
        std::filesystem::permissions(path(name), static_cast<std::filesystem::perms>(writable ? 0755 : 0555));
    }
};

TEST_F(BookSafety, TheTableSplitsMergesMovesRenamesAndExcludes) {
    writeText("book/notes.txt", "text");
    openBook();
    EXPECT_THAT(visibleText(), HasSubstr("Pages found: 4. Files left out: 1."));
    paintAllClasses();
    const LabelMap painted = labels();
    choose("List of Pages");
    EXPECT_EQ(find<QTableWidget>("leftOut")->item(0, 0)->text(), "notes.txt");
    auto* table = find<QTableWidget>("pages");
    table->selectRow(2);
    press("Split");
    ASSERT_EQ(table->rowCount(), 5);
    table->setRangeSelected({2, 0, 3, 2}, true);
    press("Merge");
    table->item(0, 1)->setText("Title page");
    settle();
    table->item(1, 0)->setCheckState(Qt::Unchecked);
    settle();
    table->selectRow(0);
    press("Move Down");
    press("Move Down");
    press("Use This List");
    EXPECT_EQ(title(), "Title page");
    EXPECT_TRUE(labels() == painted);
    EXPECT_EQ(runShell(folder, "npc batch book -o out").out, "3 done, 0 skipped, 0 failed\n");
    EXPECT_EQ(runShell(folder, "cut -d, -f1 out/summary.csv | tail -n +2 | tr -d '\\r'").out,
              "2r_2r_450nm\nTitle page\n10r\n");
}

TEST_F(BookSafety, AnEmptyFirstPhotographDoesNotKeepTheBookClosed) {
    writeText("flat/1r.tif", "");
    write("flat/1v.tif", bandOver(truth, 900, 1));
    openBook("flat");
    ASSERT_NE(window->workspace(), nullptr);
    EXPECT_EQ(title(), "1v");
}

TEST_F(BookSafety, AnotherReadOnlyBookOfTheSameNameGetsNoStrokes) {
    setWritable("book", false);
    openBook();
    paintAllClasses();
    const LabelMap painted = labels();
    restart();
    setWritable("book", true);
    std::filesystem::rename(path("book"), path("unplugged"));
    for (const std::string place : {"book", "other/book"}) {
        for (int seed = 40; const std::string name : {"1r", "1v", "2r", "10r"}) {
            photograph(fmt::format("{}/{}", place, name), (seed += 2) + static_cast<int>(10 * place.size()));
        }
        setWritable(place, false);
        openBook(place);
        EXPECT_EQ(labels().labelledPixels(), 0) << place;
        drag({{20, 20}, {40, 40}});
        settle();
        restart();
        setWritable(place, true);
    }
    openBook("unplugged");
    EXPECT_TRUE(labels() == painted);
}

TEST_F(BookSafety, AReplacedPageLosesItsMarkAndKeepsItsOldStrokesAside) {
    openBook();
    paintAllClasses();
    turn();
    drag({{90, 100}, {110, 300}});
    turn(Qt::Key_D);
    const LabelMap painted = labels();
    restart();
    photograph("book/1v", 50);
    openBook();
    EXPECT_NE(stateOf(1), "checked");
    EXPECT_EQ(labels().labelledPixels(), 0);
    EXPECT_THAT(visibleText(), AllOf(HasSubstr("no longer checked"), HasSubstr("strokes are not used")));
    press("Use the Old Strokes");
    EXPECT_TRUE(labels() == painted);
    EXPECT_TRUE(readProject(path("book/npc-book/set-aside/1v.npc")).project.labelling.labels == painted);
    EXPECT_THAT(runShell(folder, "npc book book").out, testing::ContainsRegex("1v +painted"));
}

TEST_F(BookSafety, ACheckedPageFollowsARenameAndKeepsItsClasses) {
    openBook();
    paintAllClasses();
    turn();
    turn(Qt::Key_D);
    exportPages();
    turn(Qt::Key_Comma);
    document().editor().changeClass({1, "Text", 0x123456});
    document().editor().deleteClass(2);
    EXPECT_THAT(visibleText(), HasSubstr("part of a checked page"));
    document().editor().addClass();
    EXPECT_EQ(document().editor().activeClass(), 4);
    document().editor().deleteClass(4);
    document().editor().addClass();
    EXPECT_EQ(document().editor().activeClass(), 5) << "a deleted id is not used again";
    exportPages();
    EXPECT_THAT(readText(path("book-results/1v/result.json")),
                AllOf(HasSubstr("\"Text\""), Not(HasSubstr("\"Ink\""))));
}

TEST_F(BookSafety, APageKeepsItsOwnSettingsAndLookingChangesNothing) {
    write("strokes.png", truth);
    ASSERT_EQ(
        runShell(
            folder,
            "npc init book/1r --labels strokes.png -o book/1r.npc && npc init book/1v --labels strokes.png "
            "--derive ratio --bins 17 --band 1v_450nm -o book/1v.npc")
            .status,
        0);
    const Project own = readProject(path("book/1v.npc")).project;
    ASSERT_FALSE(own.derived.empty());
    const std::string bytes = readText(path("book/1v.npc"));
    openBook();
    turn();
    workspace().canvas().centreOn({200, 150}, 3);
    document().chooseBand(1);
    turn();
    EXPECT_TRUE(readText(path("book/1v.npc")) == bytes);

    turn(Qt::Key_Comma);
    drag({{500, 100}, {520, 300}});
    settle();
    const Project saved = readProject(path("book/1v.npc")).project;
    EXPECT_TRUE(saved.labelling.labels == labels() && labels() != own.labelling.labels);
    EXPECT_TRUE(saved.method == own.method && saved.derived == own.derived && saved.view == own.view);
}

TEST_F(BookSafety, ASecondWindowIsReadOnlyAlsoAfterTheFirstHasClosed) {
    openBook();
    std::unique_ptr<ui::MainWindow> first = std::exchange(window, std::make_unique<ui::MainWindow>());
    window->show();
    openBook();
    EXPECT_THAT(visibleText(), HasSubstr("because the book is open in another window"));
    document().editor().changeClass({1, "Second", 0});
    window.swap(first);
    document().editor().changeClass({1, "First", 0});
    settle();
    window = std::move(first);
    document().editor().changeClass({2, "Second too", 0});
    document().autosave().flush();
    settle();
    EXPECT_EQ(document().autosave().state(), ui::Autosave::State::ReadOnly);
    restart();
    openBook();
    EXPECT_EQ(document().editor().classes().get(1).name, "First");
    EXPECT_EQ(document().editor().classes().get(2).name, "Bleed-through");
}

TEST_F(BookSafety, AWriterThatFindsTheBookChangedWritesNothing) {
    const OpenBook opened = openBookForWork(path("book"), {}, std::nullopt, {});
    writeText("book/npc-book/book.json", "another writer's");
    EXPECT_THROW(opened.writer->save(opened.book), BookInUse);
    EXPECT_EQ(readText(path("book/npc-book/book.json")), "another writer's");
}

TEST_F(BookSafety, UndoSurvivesATurnAndLeavesLaterClassChangesAlone) {
    openBook();
    paintAllClasses();
    const LabelMap before = labels();
    drag({{20, 20}, {40, 40}});
    const LabelMap after = labels();
    turn();
    EXPECT_FALSE(document().history().canUndo());
    document().editor().changeClass({1, "Text", 0});
    turn(Qt::Key_Comma);
    choose("Undo");
    EXPECT_TRUE(labels() == before);
    EXPECT_EQ(document().editor().classes().get(1).name, "Text");
    turn();
    EXPECT_TRUE(readProject(path("book/1r.npc")).project.labelling.labels == before);
    turn(Qt::Key_Comma);
    choose("Redo");
    EXPECT_TRUE(labels() == after);
}

} // namespace
} // namespace npc::test
