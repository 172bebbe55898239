#include "core/cache/band_loading.hpp"
#include "core/formats/image_file.hpp"
#include "core/project/recovery.hpp"
#include "tests/support/programs.hpp"
#include "tests/ui/window_fixture.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/support/widgets.hpp"
#include "ui/window/band_tools.hpp"

#include <QComboBox>
#include <QDialog>
#include <QFileDialog>
#include <QLineEdit>
#include <QMessageBox>

namespace npc::test {
namespace {

namespace fs = std::filesystem;

using Journeys = Window;

TEST_F(Journeys, FromAColourPhotographToTheCleanedPageAndAPdf) {
    cv::Mat photograph = noise(truth.size(), CV_8UC3, 0, 12);
    cv::add(photograph, cv::Scalar(30, 20, 10), photograph, truth == 1);
    cv::add(photograph, cv::Scalar(140, 120, 90), photograph, truth == 2);
    cv::add(photograph, cv::Scalar(220, 200, 160), photograph, truth == 3);
    open({{write("photograph.png", photograph)}});
    paintAllClasses();
    choose("Cleaned Page");
    find<QDialog>()->findChildren<QComboBox*>()[1]->setCurrentText("Background");
    saveThrough([&] { find<QDialog>()->accept(); }, path("cleaned"));
    const QImage cleaned(ui::pathText(path("cleaned.png")));
    // A mean, because the fill has the parchment's grain.
    const QColor filled = cleaned.copy(296, 196, 8, 8)
                              .scaled(1, 1, Qt::IgnoreAspectRatio, Qt::SmoothTransformation)
                              .pixelColor(0, 0);
    EXPECT_NEAR(filled.red(), 225, 3);
    EXPECT_NEAR(filled.blue(), 165, 3);
    EXPECT_LT(cleaned.pixelColor(100, 200).red(), 45);

    choose("Report");
    EXPECT_THAT(visibleText(), HasSubstr("headed by the shelfmark"));
    find<QDialog>()->findChildren<QLineEdit*>()[1]->setText("MS 7");
    saveThrough([&] { find<QDialog>()->accept(); }, path("report.pdf"));
    EXPECT_THAT(visibleText(), HasSubstr("Beside it, report.pdf.report.npc"));
    EXPECT_THAT(runShell(folder, "pdftotext -l 1 report.pdf -").out,
                AllOf(HasSubstr("MS 7"), HasSubstr("The page as captured"), HasSubstr("The cleaned page")));
    EXPECT_THAT(runShell(folder, "pdftotext report.pdf -").out,
                AllOf(HasSubstr("Ink, Bleed-through"), HasSubstr("npc score ./report.pdf.report.npc")));
    EXPECT_EQ(runShell(folder, "npc score ./report.pdf.report.npc").status, 0);
}

TEST_F(Journeys, FilesWrittenBesidesTheNamedOneAreReplacedOnlyIfTheUserAgrees) {
    openPage();
    paintAllClasses();
    document().changeDetails({"", "MS 7", "", "", ""});
    for (const auto& [entry, named, other] :
         {std::array<const char*, 3>{"A Mask for", "a.png", "a-1-Ink.png"},
          {"Report", "a.json", "a.json.report.npc"}}) {
        const auto start = [this, entry = entry] { choose(entry); };
        saveThrough(start, path(named));
        fs::remove(path(named));
        const std::string first = readText(path(other));
        key(Qt::Key_1);
        drag({{20, 20}, {40, 390}});

        saveThrough(start, path(named));
        EXPECT_THAT(answer("Cancel"), HasSubstr(other));
        settle();
        EXPECT_TRUE(readText(path(other)) == first) << other;

        saveThrough(start, path(named));
        answer("Replace");
        settle();
        EXPECT_FALSE(readText(path(other)) == first) << other;
        key(Qt::Key_Z, Qt::ControlModifier);
    }
}

TEST_F(Journeys, TheUndertextComesUpInADerivedBandAndIsExported) {
    const cv::Mat overlying = noise(truth.size(), CV_32F, 0, 8000, 9);
    write("palimpsest/a_365nm.tif", cv::Mat_<float>(bandOver(truth, 700, 1)) + overlying);
    write("palimpsest/a_940nm.tif", cv::Mat_<float>(bandOver(truth, 0, 2)) + overlying);
    open({{path("palimpsest")}});
    paintInManyPlaces();
    key(Qt::Key_B, Qt::ControlModifier);
    settle();
    EXPECT_THAT(visibleText(), HasSubstr("a gain of 0."));
    EXPECT_GT(document().scores().score(document().shownBand())->npc, 0.95);
    saveThrough([&] { choose("This Band's Values"); }, path("undertext.tif"));
    EXPECT_EQ(describeImageFile(path("undertext.tif"))[0]->stored.typeName(), "float32");
    document().undo();
    settle();
    EXPECT_EQ(document().bands().count(), 2);
}

TEST_F(Journeys, ALargeCaptureIsPaintedWhileItLoadsThenMovedAndReopened) {
    const Path first = write("work/bands/b0.tif", noise({2000, 1500}, CV_64F, 0, 1), {"COMPRESS=LZW"});
    for (int band = 1; band < 8; ++band) {
        fs::copy_file(first, path("work/bands/b" + std::to_string(band) + ".tif"));
    }
    QObject::connect(&window->opener(), &ui::PageOpener::shown, [&] {
        EXPECT_FALSE(document().bands().complete());
        drag({{100, 100}, {900, 900}});
        document().autosave().saveAs(path("work/page.npc"));
    });
    open({{path("work/bands")}});
    const LabelMap painted = labels();
    EXPECT_EQ(document().scores().score(7)->counts.histograms.total(1), painted.pixels(1));
    window->close();
    settle();
    ASSERT_FALSE(window->isVisible());

    restart();
    fs::rename(path("work"), path("archive"));
    const std::vector<std::string> cached = listing(BandCache().settings().folder);
    open({{path("archive/page.npc")}});
    EXPECT_EQ(labels(), painted);
    EXPECT_TRUE(document().bands().complete());
    EXPECT_EQ(listing(BandCache().settings().folder), cached);
}

TEST_F(Journeys, QuittingDuringAnExportAsksAndLeavesNoHalfFile) {
    openPage();
    paintAllClasses();
    document().autosave().saveAs(path("page.npc"));
    document().changeMethod([](Method& method) { method.allBands = true; });
    settle();
    fs::create_directory(path("out"));
    for (int copy = 0; copy < 50; ++copy) {
        workspace().exporter().exportImage("segmentation", {path("out/" + std::to_string(copy) + ".png")});
    }
    window->close();
    EXPECT_THAT(answer("Stop"), HasSubstr("export"));
    EXPECT_FALSE(window->isVisible());
    restart();
    EXPECT_LT(listing(path("out")).size(), 50U);
    for (const std::string& name : listing(path("out"))) {
        EXPECT_EQ(QImage(ui::pathText(path("out") / name)).size(), QSize(600, 400)) << name;
    }
}

TEST_F(Journeys, QuittingCanWaitForTheExportsUnlessOneFails) {
    openPage();
    paintAllClasses();
    document().autosave().saveAs(path("page.npc"));
    settle();
    fs::create_directory(path("out"));
    workspace().exporter().exportImage("segmentation", {path("nowhere/a.png")});
    window->close();
    answer("Finish");
    EXPECT_THAT(answer(), HasSubstr("Nothing was exported"));
    ASSERT_TRUE(window->isVisible());

    workspace().exporter().exportImage("segmentation", {path("out/a.png")});
    workspace().exporter().exportImage("labels", {path("out/b.png")});
    window->close();
    answer("Finish");
    EXPECT_FALSE(window->isVisible());
    EXPECT_THAT(listing(path("out")), ElementsAre("a.png", "b.png"));
}

TEST_F(Journeys, APageThatArrivesWhileAFileDialogIsOpenWaitsForIt) {
    openPage();
    paintAllClasses();
    document().autosave().saveAs(path("page.npc"));
    settle();
    window->opener().open({{write("next.tif", bandOver(truth, 500, 4))}});
    saveThrough([&] { choose("Labels…"); }, path("labels.png"),
                [&] { return !window->opener().busy() && !ui::Worker::anyBusy(); });
    waitUntil([&] { return find<QMessageBox>() != nullptr || document().bands().count() == 1; });
    answer("Finish");
    waitUntil([&] { return document().bands().count() == 1; });
    EXPECT_EQ(QImage(ui::pathText(path("labels.png"))).size(), QSize(600, 400));
}

TEST_F(Journeys, AShortErrorHasRoomForItsTitle) {
    ui::showError(&*window, "The page could not be opened.", "no");
    waitUntil([&] { return find<QMessageBox>() != nullptr; });
    const QMessageBox& box = *find<QMessageBox>();
    EXPECT_GT(box.width(), box.fontMetrics().horizontalAdvance(box.windowTitle() + " — NPC Studio") + 100);
}

TEST_F(Journeys, TheGuideShowsOnceOnTheSample) {
    for (const bool firstTime : {true, false}) {
        window->opener().openSample();
        settle();
        EXPECT_EQ(visibleText().find("Step 1 of") != std::string::npos, firstTime);
    }
}

TEST_F(Journeys, ThousandsOfRandomActionsEndWithScoresEqualToARecount) {
    openPage();
    document().autosave().saveAs(path("page.npc"));
    cv::RNG random(2025);
    const auto anywhere = [&] {
        return cv::Point2d(random.uniform(-30.0, 630.0), random.uniform(-30.0, 430.0));
    };
    const auto anyClass = [&] { return static_cast<ClassId>(random.uniform(1, 6)); };
    const std::vector keys{Qt::Key_B,           Qt::Key_B,           Qt::Key_B,        Qt::Key_E,
                           Qt::Key_L,           Qt::Key_P,           Qt::Key_O,        Qt::Key_F,
                           Qt::Key_W,           Qt::Key_I,           Qt::Key_M,        Qt::Key_G,
                           Qt::Key_1,           Qt::Key_2,           Qt::Key_3,        Qt::Key_4,
                           Qt::Key_S,           Qt::Key_R,           Qt::Key_C,        Qt::Key_N,
                           Qt::Key_Return,      Qt::Key_Escape,      Qt::Key_PageDown, Qt::Key_Home,
                           Qt::Key_BracketLeft, Qt::Key_BracketRight};
    const std::vector<std::pair<int, std::function<void()>>> actions{
        {25,
         [&] {
             drag({anywhere(), anywhere(), anywhere()},
                  random.uniform(0, 8) == 0 ? Qt::AltModifier : Qt::NoModifier);
         }},
        // Single events, so that everything else also happens in mid-stroke.
        {12,
         [&] {
             mouse(std::array{QEvent::MouseButtonPress, QEvent::MouseMove,
                              QEvent::MouseButtonRelease}[random.uniform(0, 3)],
                   anywhere());
         }},
        {25, [&] { key(keys[random.uniform(0, static_cast<int>(keys.size()))]); }},
        {10, [&] { key(Qt::Key_Z, Qt::ControlModifier); }},
        {6, [&] { key(Qt::Key_Y, Qt::ControlModifier); }},
        {3, [&] { document().editor().addClass(); }},
        {1, [&] { document().editor().deleteClass(anyClass()); }},
        {1, [&] { document().editor().clearClass(anyClass()); }},
        {1, [&] { document().editor().mergeClasses(anyClass(), anyClass()); }},
        {1, [&] { document().takeSnapshot({}); }},
        {1, [&] { document().snapshots().empty() ? void() : document().returnToSnapshot(0); }},
        {3, [&] { workspace().canvas().zoomBy(random.uniform(0.5, 2.0), {200, 200}); }},
        {2,
         [&] {
             document().changeView([&](ViewState& view) {
                 view.overlay.mode = static_cast<OverlayMode>(random.uniform(0, 6));
             });
         }},
        {2,
         [&] {
             document().changeMethod([&](Method& method) {
                 method.bins = {random.uniform(0, 2) == 0 ? std::optional(random.uniform(1, 300))
                                                          : std::nullopt,
                                {},
                                random.uniform(0, 5) == 0};
                 method.smooth = !method.bins.exact && random.uniform(0, 3) == 0;
                 method.rankByHeldOut = random.uniform(0, 2) == 0;
                 method.allBands = random.uniform(0, 6) == 0;
             });
         }},
        {1,
         [&] { document().bands().complete() ? workspace().bandTools().derive(DerivedKind::Pca) : void(); }},
        {6, [&] { QTest::qWait(random.uniform(0, 12)); }}};
    for (int step = 0; step < 3000; ++step) {
        int choice = random.uniform(0, 100);
        std::ranges::find_if(actions, [&](const auto& action) {
            return (choice -= action.first) < 0;
        })->second();
        QCoreApplication::processEvents();
    }
    mouse(QEvent::MouseButtonRelease, {0, 0});
    settle();

    const Analysis& live = document().scores().analysis();
    const LabelMap fresh = LabelMap::fromImage(labels().region(labels().grid().bounds()));
    const Analysis recount = analyse(document().bands().bands(), fresh, document().scores().method());
    ASSERT_GT(document().history().count(), 200);
    for (int band = 0; band < document().bands().count(); ++band) {
        EXPECT_TRUE(live.scores[band]->counts.histograms == recount.scores[band]->counts.histograms) << band;
        EXPECT_EQ(live.scores[band]->npc, recount.scores[band]->npc);
    }
    EXPECT_TRUE(readProject(path("page.npc")).project.labelling == document().editor().labelling());
    while (document().history().canUndo()) {
        document().undo();
    }
    EXPECT_TRUE(
        (document().editor().labelling() == Labelling{ClassList::forNewPage(), LabelMap(truth.size())}));
}

} // namespace
} // namespace npc::test
