#include "core/pipeline/comparison_sheet.hpp"
#include "core/project/project_reader.hpp"
#include "tests/support/later_capture.hpp"
#include "tests/support/programs.hpp"
#include "tests/ui/window_fixture.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/window/aligner.hpp"

#include <QDialog>
#include <QLineEdit>
#include <QListWidget>
#include <QToolButton>

namespace npc::test {
namespace {

class ComparisonWindow : public Window {
protected:
    ComparisonWindow() {
        open({{write("before.png", page.before.values)}});
        workspace().aligner().compareWith({write("after.png", photographedAgain(page.treated, 1))});
        settle();
    }
    QImage pictureAsShown() {
        choose("Picture as Shown");
        saveThrough([&] { find<QDialog>()->accept(); }, path("shown.png"));
        QImage image(ui::pathText(path("shown.png")));
        std::filesystem::remove(path("shown.png"));
        return image;
    }

    TreatedPage page;
};

TEST_F(ComparisonWindow, AChangeCanBeAnnotatedOrDismissedAndThatIsSaved) {
    ASSERT_EQ(document().comparison().sheet()->changes.size(), 2U);
    EXPECT_EQ(shownAt(page.spot), QColor(0xd55e00));
    key(Qt::Key_A);
    QTest::keyClicks(find<QLineEdit>("changeNote"), "<b>Glue</b>");
    QTest::keyClick(find<QLineEdit>("changeNote"), Qt::Key_Return);
    key(Qt::Key_A);
    key(Qt::Key_A, Qt::ShiftModifier);
    settle();
    EXPECT_THAT(find<QListWidget>("changes")->item(1)->text().toStdString(), HasSubstr(": <b>Glue</b>"));
    document().autosave().saveAs(path("page.npc"));
    workspace().exporter().exportReport(path("report.html"));
    settle();
    EXPECT_THAT(readText(path("report.html")),
                AllOf(HasSubstr("&lt;b&gt;Glue"), HasSubstr("Dismissed by the user: 1")));
    EXPECT_EQ(nlohmann::json::parse(runShell(folder, "npc compare page.npc --json").out)["changes"].dump(),
              nlohmann::json::parse(document().comparison().sheet()->record()["changes"].dump()).dump());

    choose("Remove the Later Capture");
    settle();
    EXPECT_FALSE(document().view().showsComparison() || readProject(path("page.npc")).project.later);
    document().undo();
    settle();
    EXPECT_EQ(document().comparison().sheet()->dismissed.size(), 1U);
}

TEST_F(ComparisonWindow, EachViewIsExportedAsItIsShown) {
    const int spot = page.before.values(page.spot);
    find<QToolButton>("Swipe")->click();
    settle();
    EXPECT_LT(shownAt(page.spot).red(), 165);
    QTest::keyPress(&workspace().canvas(), Qt::Key_X);
    settle();
    EXPECT_NEAR(shownAt(page.spot).red(), spot, 12);
    QTest::keyRelease(&workspace().canvas(), Qt::Key_X);
    EXPECT_LT(pictureAsShown().pixelColor(page.spot.x, page.spot.y).red(), 165);
    workspace().canvas().setSwipe(5000);
    EXPECT_EQ(pictureAsShown().pixelColor(page.spot.x, page.spot.y).red(), spot);

    find<QToolButton>("Side by Side")->click();
    settle();
    const QImage both = pictureAsShown();
    EXPECT_EQ(both.pixelColor(page.spot.x, page.spot.y).red(), spot);
    EXPECT_LT(both.pixelColor(both.width() - page.treated.cols + page.spot.x, page.spot.y).red(), 165);

    document().chooseLook(Look::Band);
    key(Qt::Key_C);
    settle();
    EXPECT_EQ(pictureAsShown().size(), both.size());
}

} // namespace
} // namespace npc::test
