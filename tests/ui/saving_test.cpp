#include "core/project/recovery.hpp"
#include "tests/ui/window_fixture.hpp"
#include "ui/dialogs/recovery_dialog.hpp"
#include "ui/window/file_menu.hpp"
#include "ui/window/project_controls.hpp"

#include <QLabel>

namespace npc::test {
namespace {

namespace fs = std::filesystem;

class Saving : public Window {
protected:
    Saving() {
        fs::create_directory(path("share"));
        openPage();
        paintAllClasses();
    }

    void saveAs(const Path& place) {
        document().autosave().saveAs(place);
        settle();
    }

    std::string state() { return find<QLabel>("saveState")->toolTip().toStdString(); }
    std::vector<std::string> recoveryFiles() const {
        std::vector<std::string> names = listing(newRecoveryFile().parent_path());
        std::erase_if(names, [](const std::string& name) { return !name.ends_with(".npc"); });
        return names;
    }

    Path file = path("share/leaf.npc");
};

TEST_F(Saving, EachFinishedEditReachesTheFileAndAHalfStrokeDoesNot) {
    saveAs(file);
    EXPECT_THAT(state(), HasSubstr("Saved"));
    EXPECT_THAT(recoveryFiles(), IsEmpty());
    const LabelMap before = labels();
    mouse(QEvent::MouseButtonPress, {50, 50});
    document().autosave().flush();
    settle();
    EXPECT_EQ(readProject(file).project.labelling.labels, before);
    mouse(QEvent::MouseButtonRelease, {50, 90});
    EXPECT_THAT(state(), HasSubstr("Saving"));
    settle();
    EXPECT_EQ(readProject(file).project.labelling.labels, labels());
    EXPECT_EQ(readProject(file).project.files[0].sha256.size(), 64U);
}

TEST_F(Saving, AProjectComesBackAsItWasLeft) {
    saveAs(file);
    const Labelling first = document().editor().labelling();
    document().takeSnapshot("First");
    document().editor().deleteClass(2);
    document().changeDetails({"", "MS 1", "", "", ""});
    document().chooseBand(2);
    workspace().canvas().centreOn({200, 100}, 4);
    window->closePage();
    settle();
    ASSERT_EQ(window->workspace(), nullptr);
    EXPECT_THAT(ui::FileMenu::recentProjects(), ElementsAre(QString::fromStdString(toUtf8(file))));

    open({{file}});
    EXPECT_EQ(document().details().shelfmark, "MS 1");
    EXPECT_EQ(document().view().band, "leaf_650nm");
    EXPECT_EQ(workspace().canvas().viewport().zoom, 4);
    EXPECT_THAT(labels().classes(), ElementsAre(1, 3));
    document().returnToSnapshot(0);
    EXPECT_TRUE(document().editor().labelling() == first);
}

TEST_F(Saving, WorkWithoutAFileIsOfferedAtTheNextStart) {
    const LabelMap painted = labels();
    restart();
    settle();
    EXPECT_THAT(visibleText(), HasSubstr("Unsaved work on work was kept"));
    window->offerRecovery(true);
    settle();
    find<ui::RecoveryDialog>()->accept();
    settle();
    EXPECT_EQ(labels(), painted);
    saveAs(file);
    EXPECT_THAT(recoveryFiles(), IsEmpty());
}

TEST_F(Saving, LeavingUnsavedWorkAsksFirst) {
    window->close();
    settle();
    EXPECT_THAT(answer("Cancel"), HasSubstr("not saved"));
    ASSERT_TRUE(window->isVisible());
    openPage();
    answer("Keep");
    EXPECT_EQ(labels().labelledPixels(), 0);
    EXPECT_EQ(recoveryFiles().size(), 1U);
    paintAllClasses();
    window->close();
    settle();
    answer("Discard");
    EXPECT_FALSE(window->isVisible());
    EXPECT_EQ(recoveryFiles().size(), 1U);
}

TEST_F(Saving, AVanishedShareIsSaidPlainlyAndCaughtUpWith) {
    saveAs(file);
    fs::rename(path("share"), path("away"));
    drag({{50, 50}, {50, 90}});
    settle();
    EXPECT_THAT(state(), AllOf(HasSubstr("Not saved"), HasSubstr("has gone")));
    EXPECT_THAT(visibleText(), HasSubstr("kept in this window and in a recovery file"));
    EXPECT_EQ(readProject(newRecoveryFile().parent_path() / recoveryFiles().at(0)).project.labelling.labels,
              labels());

    saveAs(path("nowhere/leaf.npc"));
    EXPECT_THAT(answer(), HasSubstr("folder does not exist"));
    fs::rename(path("away"), path("share"));
    waitUntil([&] { return document().autosave().state() == ui::Autosave::State::Saved; });
    settle();
    EXPECT_EQ(readProject(file).project.labelling.labels, labels());
    EXPECT_THAT(recoveryFiles(), IsEmpty());
}

TEST_F(Saving, ASecondWindowIsReadOnlyAndSaysWhy) {
    saveAs(file);
    restart();
    const OpenProject otherWindow(file);
    const std::string before = readText(file);
    open({{file}});
    EXPECT_THAT(visibleText(), HasSubstr("read-only here, because it is open in another window"));
    drag({{50, 50}, {50, 90}});
    saveAs(path("copy.npc"));
    EXPECT_EQ(readText(file), before);
    EXPECT_EQ(readProject(path("copy.npc")).project.labelling.labels, labels());
}

TEST_F(Saving, MissingBandsLeaveTheLabelsExportableAndAreRelinked) {
    saveAs(file);
    restart();
    fs::rename(path("bands"), path("moved"));
    open({{file}});
    EXPECT_THAT(visibleText(), HasSubstr("are missing"));
    workspace().exporter().exportImage("labels", {path("labels.png")});
    settle();
    EXPECT_TRUE(fs::exists(path("labels.png")));
    workspace().project().relink(path("moved"));
    settle();
    EXPECT_THAT(visibleText(), AllOf(Not(HasSubstr("missing")), HasSubstr("NPC 1.000")));
    EXPECT_EQ(readProject(file).project.files[0].relative, "../moved/leaf_450nm.tif");
}

} // namespace
} // namespace npc::test
