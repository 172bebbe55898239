#include "tests/support/hand.hpp"
#include "tests/support/programs.hpp"
#include "tests/ui/window_fixture.hpp"

#include <QLabel>
#include <QPointer>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace npc::test {
namespace {

namespace fs = std::filesystem;

/// A written page of three bands, of which the second is the best, saved as a project.
class OneAnswer : public Window {
protected:
    OneAnswer() {
        for (const int nm : {450, 550, 650}) {
            const double contrast = nm == 550 ? 1 : 0.4;
            write("leaf/leaf_" + std::to_string(nm) + "nm.png",
                  page.values * contrast + noise(page.values.size(), CV_8U, 0, 20, nm));
        }
        write("strokes.png", strokesByHand(page.truth, ordinaryHand, 1, {3, 1}));
        succeed("npc init leaf --labels strokes.png -o page.npc");
    }

    std::string succeed(const std::string& command) const {
        const Outcome outcome = runShell(folder, command);
        EXPECT_EQ(outcome.status, 0) << command << '\n' << outcome.err;
        return outcome.out;
    }

    void expectSameFromAllThree(const std::string& run) {
        settle();
        document().autosave().flush();
        settle();
        std::string batch = "npc batch page.npc --like page.npc -o " + run + "/batch";
        fs::create_directories(path(run));
        for (const std::string& kind : exportKindNames()) {
            const std::string name = kind + (kind == "band" ? ".tif" : ".png");
            workspace().exporter().exportImage(kind, {path(run) / ("window-" + name)});
            succeed(fmt::format("npc export page.npc --what {} -o {}/command-{}", kind, run, name));
            batch += " --what " + kind;
        }
        workspace().exporter().exportScores(path(run + "/window-scores.json"));
        writeText(run + "/command-scores.json", succeed("npc score page.npc --json"));
        succeed(batch);
        settle();
        int compared = 0;
        for (const std::string& name : listing(path(run))) {
            if (name.starts_with("window-")) {
                const std::string ofWindow = readText(path(run) / name);
                EXPECT_TRUE(ofWindow == readText(path(run) / ("command-" + name.substr(7))))
                    << run << ' ' << name;
                EXPECT_TRUE(ofWindow == readText(path(run) / "batch/page" / name.substr(7)))
                    << run << ' ' << name;
                ++compared;
            }
        }
        // Three masks, and the scores.
        EXPECT_EQ(compared, exportKinds().size() + 3);
    }

    WrittenPage page = writtenPage({.bleedThrough = true});
};

TEST_F(OneAnswer, TheWindowTheCommandAndTheBatchWriteTheSameFiles) {
    open({{path("page.npc")}});
    expectSameFromAllThree("best");

    document().chooseBand(2);
    document().changeView([](ViewState& view) {
        view.overlay.opacity = 0.8;
        view.overlay.hidden = {2};
        view.levels[view.band].gamma = 2;
    });
    expectSameFromAllThree("chosen");
    EXPECT_THAT(succeed("npc segment page.npc -o chosen.png"), HasSubstr("by leaf_650nm"));

    document().changeMethod([](Method& method) { method.allBands = method.specksByPen = true; });
    expectSameFromAllThree("forest");
    EXPECT_THAT(succeed("npc segment page.npc -o forest.png"),
                HasSubstr(fmt::format("held-out NPC {:.4f}", document().classifier().heldOut().value().npc)));
    const cv::Mat onView = document().classifier().found()->region({{}, page.truth.size()});
    write("on-view.png", onView);
    for (const auto& one :
         nlohmann::json::parse(succeed("npc evaluate forest.png --truth on-view.png --json"))["classes"]
             .get<nlohmann::json::array_t>()) {
        EXPECT_EQ(one["f"], 1);
    }
    EXPECT_NE(readText(path("best/window-segmentation.png")),
              readText(path("chosen/window-segmentation.png")));
    EXPECT_NE(readText(path("forest/window-segmentation.png")),
              readText(path("chosen/window-segmentation.png")));
}

TEST_F(OneAnswer, APageThatLacksABandGivesNoResultThatNeedsIt) {
    succeed("npc init page.npc --all-bands -o forest.npc");
    fs::remove(path("leaf/leaf_550nm.png"));
    open({{path("forest.npc")}});
    EXPECT_FALSE(document().classifier().found());
    EXPECT_THAT(visibleText(), HasSubstr("needs all the bands"));
    for (const bool allBands : {true, false}) {
        document().changeMethod([&](Method& method) { method.allBands = allBands; });
        workspace().exporter().exportImage("segmentation", {path("out.png")});
        settle();
        EXPECT_THAT(answer(), AllOf(HasSubstr("Nothing was exported"), HasSubstr("leaf_550nm")));
        EXPECT_FALSE(fs::exists(path("out.png")));
    }
    document().chooseBand(0);
    workspace().exporter().exportImage("segmentation", {path("out.png")});
    settle();
    EXPECT_TRUE(fs::exists(path("out.png")));
}

TEST_F(OneAnswer, AnExportWaitsForBandsThatAreStillToBeRead) {
    succeed("npc init page.npc --all-bands -o forest.npc");
    succeed("npc segment forest.npc -o command.png");
    QObject::connect(&window->opener(), &ui::PageOpener::shown, window.get(), [this] {
        document().bands().loader().cancel();
        EXPECT_FALSE(document().bands().complete());
        workspace().exporter().exportImage("segmentation", {path("window.png")});
    });
    open({{path("forest.npc")}});
    EXPECT_TRUE(readText(path("window.png")) == readText(path("command.png")));
}

TEST_F(OneAnswer, ScoresOfEarlierLabelsAreDimmed) {
    open({{path("page.npc")}});
    for (const bool allBands : {false, true}) {
        document().changeMethod([&](Method& method) { method.allBands = allBands; });
        settle();
        EXPECT_TRUE(find<QLabel>("heldOut")->isEnabled());
        const cv::Point2d place(600, allBands ? 20 : 40);
        mouse(QEvent::MouseButtonPress, place);
        settle();
        EXPECT_FALSE(find<QLabel>("heldOut")->isEnabled());
        EXPECT_EQ(find<QLabel>("npc")->isEnabled(), !allBands);
        mouse(QEvent::MouseButtonRelease, place);
        // A training that is cancelled leaves the old score, which must not look current.
        document().classifier().worker().cancel();
        settle();
        EXPECT_EQ(find<QLabel>("heldOut")->isEnabled(), !allBands);
    }
}

TEST_F(OneAnswer, TheWindowTakesUpAnotherPageAndKeepsNothingOfTheLast) {
    succeed("npc init page.npc --all-bands -o forest.npc");
    open({{path("forest.npc")}});
    drag({{600, 20}, {620, 20}});
    const QPointer first(&workspace());
    const LabelMap painted = labels();
    document().editor().setActiveClass(3);

    openPage();
    ASSERT_EQ(first, &workspace());
    EXPECT_EQ(document().size(), truth.size());
    EXPECT_EQ(labels().labelledPixels(), 0);
    EXPECT_EQ(document().editor().activeClass(), 1);
    EXPECT_FALSE(document().history().canUndo());
    EXPECT_FALSE(document().classifier().found());
    EXPECT_TRUE(document().method() == Method());
    EXPECT_THAT(visibleText(), AllOf(HasSubstr("No file yet"), HasSubstr("NPC –"), HasSubstr("600 × 400")));
    EXPECT_EQ(shownAt({500, 200}).red(), shownAt({500, 200}).blue());
    paintAllClasses();
    EXPECT_EQ(document().view().band, "leaf_550nm");

    // The first project was let go of: it can be written again, and has none of the second page's strokes.
    open({{path("forest.npc")}});
    answer("Discard");
    ASSERT_EQ(first, &workspace());
    EXPECT_TRUE(labels() == painted);
    EXPECT_EQ(document().autosave().state(), ui::Autosave::State::Saved);
    EXPECT_TRUE(document().classifier().heldOutIsCurrent());
}

} // namespace
} // namespace npc::test
