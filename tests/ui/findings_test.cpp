#include "tests/support/hand.hpp"
#include "tests/ui/window_fixture.hpp"

#include <QComboBox>
#include <QListWidget>
#include <QPushButton>
#include <QTreeWidget>

namespace npc::test {
namespace {

class FindingsWindow : public Window {
protected:
    void openPainted(const cv::Mat& values, const cv::Mat& painted) {
        open({{write("written.png", values)}});
        document().editor().replace("Paint", {document().editor().classes(), LabelMap::fromImage(painted)});
        document().changeMethod([](Method& method) { method.allBands = true; });
        settle();
    }
    std::vector<Finding> findings() { return document().findings().open().value().findings; }
    QPushButton* button(const QString& text) {
        const auto buttons = window->findChildren<QPushButton*>();
        const auto found = std::ranges::find_if(
            buttons, [&](QPushButton* one) { return one->isVisible() && one->text() == text; });
        return found != buttons.end() ? *found : nullptr;
    }

    WrittenPage page = writtenPage();
    cv::Mat1b strokes = strokesByHand(page.truth);
};

TEST_F(FindingsWindow, OneKeyGoesThroughThemAndADismissalIsAnUndoStep) {
    fadeInk(page, {200, 400}, 0.15);
    strokes.rowRange(200, 400).setTo(0, strokes.rowRange(200, 400) == 1);
    openPainted(page.values, strokes);
    const std::vector<Finding> all = findings();
    ASSERT_GE(all.size(), 2U);
    EXPECT_EQ(all, document().pipelineMaker()({}).inspection().findings);
    for (const int row : {0, 1}) {
        key(Qt::Key_J);
        EXPECT_EQ(find<QListWidget>("findings")->currentRow(), row);
        EXPECT_TRUE(all[row].box.value().contains(document().camera().centre));
    }
    key(Qt::Key_J, Qt::ShiftModifier);
    EXPECT_THAT(findings(), AllOf(Contains(all[0]), Not(Contains(all[1]))));
    EXPECT_EQ(find<QListWidget>("findings")->count(), std::ssize(all) - 1);
    EXPECT_EQ(document().project().dismissed.size(), 1U);
    document().undo();
    EXPECT_EQ(findings(), all);
    document().redo();
    button("Bring Back")->click();
    EXPECT_EQ(findings(), all);
}

TEST_F(FindingsWindow, AStrokeThatChangesMuchOfThePageOffersUndo) {
    page.values.colRange(340, 640) *= 0.8;
    strokes.colRange(330, 640) = 0;
    openPainted(page.values, strokes);
    const LabelMap before = labels();
    document().editor().setActiveClass(2);
    drag({{40, 385}, {120, 385}});
    settle();
    EXPECT_EQ(button("Undo"), nullptr);
    document().undo();
    settle();

    document().editor().setActiveClass(3);
    drag({{370, 385}, {620, 385}, {620, 30}});
    settle();
    EXPECT_THAT(visibleText(), HasSubstr("Your last edit changed the class of"));
    button("Undo")->click();
    settle();
    EXPECT_TRUE(labels() == before);
    EXPECT_THAT(visibleText(), Not(HasSubstr("Your last edit")));
}

TEST_F(FindingsWindow, EachClassShowsItsKindAndTheUserCanSetIt) {
    openPainted(page.values, strokes);
    const auto kindInRow = [&](int row) {
        return find<QTreeWidget>("classes")->topLevelItem(row)->toolTip(3).toStdString();
    };
    EXPECT_EQ(kindInRow(0), "Counts as writing");
    EXPECT_EQ(kindInRow(1), "Counts as an area");
    EXPECT_EQ(kindInRow(2), "");
    auto* choice = find<QComboBox>("classKind");
    EXPECT_EQ(choice->currentText(), "Auto: writing");
    QTest::keyClick(choice, Qt::Key_End);
    settle();
    EXPECT_EQ(document().project().method.classKinds, (ClassKinds{{1, ClassKind::Area}}));
    EXPECT_EQ(kindInRow(0), "Counts as an area");
    // A new class with the same id must not inherit the setting.
    document().editor().deleteClass(1);
    settle();
    EXPECT_THAT(document().method().classKinds, IsEmpty());
}

} // namespace
} // namespace npc::test
