#include "core/project/project_reader.hpp"
#include "tests/support/programs.hpp"
#include "tests/ui/book_fixture.hpp"

#include <QInputDialog>
#include <QTableWidget>

#include <fmt/format.h>

namespace npc::test {
namespace {

TEST_F(BookWindow, ATurnKeepsTheViewAndShowsTheBooksResult) {
    openBook();
    EXPECT_EQ(title(), "1r");
    EXPECT_EQ(listing(path("book")).size(), 4U) << "looking leaves nothing behind";
    paintAllClasses();
    document().chooseBand(0);
    workspace().canvas().centreOn({200, 150}, 2);
    turn();
    turn();
    EXPECT_EQ(title(), "2r");
    EXPECT_EQ(document().view().band, "2r_450nm");
    EXPECT_EQ(workspace().canvas().viewport().zoom, 2);
    EXPECT_EQ(document().editor().activeClass(), 3);
    EXPECT_EQ(labels().labelledPixels(), 0);
    EXPECT_GT(agreement(), 0.98);
    EXPECT_THAT(listing(path("book")), AllOf(Contains("1r.npc"), Not(Contains("1v.npc"))));
    EXPECT_EQ(stateOf(0), "painted");

    document().chooseBand(1);
    document().changeMethod([](Method& method) { method.allBands = false; });
    settle();
    EXPECT_GT(agreement(), 0.98) << "by one band too, on a darker page";

    restart();
    openBook();
    EXPECT_EQ(title(), "2r");
    EXPECT_FALSE(document().method().allBands);
    open({{path("book/1r")}});
    EXPECT_EQ(window->book(), nullptr);
    EXPECT_GT(labels().labelledPixels(), 0) << "the folder opens alone, with its strokes";
}

TEST_F(BookWindow, CubesInDoubtAreAskedAboutOnceForAllPages) {
    const std::string header = "{'descr': '|u1', 'fortran_order': False, 'shape': (12, 10, 9)}";
    std::filesystem::create_directory(path("cubes"));
    for (const std::string name : {"cubes/1r.npy", "cubes/1v.npy"}) {
        writeText(name, fmt::format("\x93NUMPY\1{0:c}{1:c}{0:c}{2}{3:7<1080}", 0, header.size(), header, ""));
    }
    openBook("cubes");
    auto* dialog = find<QInputDialog>();
    ASSERT_NE(dialog, nullptr);
    dialog->setTextValue("12 bands of 9 x 10 pixels");
    dialog->accept();
    settle();
    drag({{4, 4}});
    turn();
    restart();
    openBook("cubes");
    ASSERT_NE(window->workspace(), nullptr);
    EXPECT_EQ(title(), "1v");
    EXPECT_EQ(document().bands().count(), 12);
}

TEST_F(BookWindow, TheWindowAndTheBatchGiveTheSamePixels) {
    openBook();
    paintAllClasses();
    turn();
    drag({{90, 100}, {110, 300}});
    turn();
    workspace().exporter().exportImage("segmentation", {path("segmentation.png")});
    workspace().exporter().exportImage("cleaned", {path("cleaned.png")});
    exportPages();
    EXPECT_THAT(visibleText(), HasSubstr("Pages done: 4."));
    EXPECT_EQ(runShell(folder, "npc batch book --what cleaned -o out").status, 0);
    for (const std::string kind : {"segmentation.png", "cleaned.png"}) {
        EXPECT_TRUE(readText(path(kind)) == readText(path("out/2r/" + kind))) << kind;
        EXPECT_TRUE(readText(path(kind)) == readText(path("book-results/2r/" + kind))) << kind;
    }
    choose("Rank the Bands");
    settle();
    EXPECT_EQ(find<QDialog>()->findChild<QTableWidget*>()->verticalHeaderItem(0)->text(), "1r_550nm");
}

TEST_F(BookWindow, ACheckedPageKeepsItsResultUntilTheMarkIsTakenOff) {
    openBook();
    paintAllClasses();
    turn();
    turn(Qt::Key_D);
    const cv::Mat checked = shownClasses();
    exportPages();
    turn(Qt::Key_Comma);
    key(Qt::Key_1);
    drag({{500, 30}, {500, 370}});
    settle();
    exportPages();
    EXPECT_THAT(visibleText(), HasSubstr("Pages done: 3. Still current: 1."));
    restart();
    openBook();
    turn();
    EXPECT_EQ(stateOf(1), "checked");
    EXPECT_TRUE(samePixels(shownClasses(), checked));
    turn(Qt::Key_D);
    EXPECT_FALSE(samePixels(shownClasses(), checked));
    EXPECT_THAT(listing(path("book/npc-book/checked")), IsEmpty());
}

TEST_F(BookWindow, ClassesBelongToTheBook) {
    openBook();
    paintAllClasses();
    const LabelMap painted = labels();
    turn();
    document().editor().changeClass({1, "Text", 0x123456});
    document().editor().deleteClass(2);
    EXPECT_THAT(visibleText(), HasSubstr("painted on other pages"));
    settle();
    restart();
    openBook();
    turn(Qt::Key_Comma);
    EXPECT_EQ(document().editor().classes().size(), 3);
    EXPECT_EQ(document().editor().classes().get(1).name, "Text");
    EXPECT_TRUE(labels() == painted);
}

TEST_F(BookWindow, NoStrokeIsLostInTheMiddleOfATurn) {
    openBook();
    paintAllClasses();
    drag({{20, 20}, {40, 40}});
    const LabelMap painted = labels();
    key(Qt::Key_Period);
    waitUntil([&] { return title() == "1v"; });
    // What a kill at this moment would leave.
    EXPECT_TRUE(readProject(path("book/1r.npc")).project.labelling.labels == painted);
    for (const Qt::Key pressed :
         {Qt::Key_Comma, Qt::Key_Period, Qt::Key_Period, Qt::Key_Comma, Qt::Key_Comma}) {
        key(pressed);
    }
    settle();
    EXPECT_TRUE(labels() == painted);
    EXPECT_EQ(document().autosave().state(), ui::Autosave::State::Saved);
}

TEST_F(BookWindow, AMovedBookSaysWhatHasChangedAndPassesOverABadPage) {
    openBook();
    paintAllClasses();
    restart();
    std::filesystem::rename(path("book"), path("moved"));
    std::filesystem::rename(path("moved/10r"), path("moved/3r"));
    writeText("moved/1v/1v_450nm.tif", "broken");
    openBook("moved");
    EXPECT_THAT(visibleText(), AllOf(HasSubstr("has moved here"), HasSubstr("New in the book: 3r"),
                                     HasSubstr("No longer in the book: 10r")));
    EXPECT_GT(labels().labelledPixels(), 0);
    turn();
    EXPECT_EQ(title(), "2r");
    EXPECT_EQ(stateOf(1), "failed");
    EXPECT_GT(agreement(), 0.98);
}

TEST_F(BookWindow, AReadOnlyBookKeepsItsWorkElsewhereAndFindsItAfterAMove) {
    namespace fs = std::filesystem;
    fs::permissions(path("book"), fs::perms::owner_write | fs::perms::group_write | fs::perms::others_write,
                    fs::perm_options::remove);
    openBook();
    EXPECT_THAT(visibleText(), HasSubstr("your work is kept in"));
    paintAllClasses();
    const LabelMap painted = labels();
    restart();
    fs::permissions(path("book"), fs::perms::owner_write, fs::perm_options::add);
    EXPECT_EQ(listing(path("book")).size(), 4U);
    fs::create_directory(path("shelf"));
    fs::rename(path("book"), path("shelf/book"));
    openBook("shelf/book");
    EXPECT_TRUE(labels() == painted);
    turn();
    EXPECT_GT(agreement(), 0.98);
}

} // namespace
} // namespace npc::test
