#include "core/project/project_reader.hpp"
#include "tests/support/mouse.hpp"
#include "tests/support/palimpsest.hpp"
#include "tests/ui/window_fixture.hpp"
#include "ui/canvas/swipe_handle.hpp"
#include "ui/support/qt_text.hpp"
#include "ui/window/band_tools.hpp"

#include <QAbstractScrollArea>
#include <QCheckBox>
#include <QDialog>
#include <QScrollBar>

namespace npc::test {
namespace {

class Reader : public Window {
protected:
    void openLabelled(const Path& input, const cv::Mat& ofPage, const std::map<ClassId, std::string>& names) {
        ui::OpenRequest request{{input}};
        request.labels.indexImage = write("hand.png", strokesByHand(ofPage, ordinaryHand, 1, {3, 1}));
        request.labels.names = names;
        open(request);
    }

    void openPalimpsest() {
        for (const int nm : {365, 550, 940}) {
            write("leaf/a_" + std::to_string(nm) + "nm.png", palimpsest.band(nm));
        }
        openLabelled(path("leaf"), palimpsest.truth, {{1, "Overtext"}, {2, "Parchment"}, {3, "Undertext"}});
    }

    cv::Mat exportedBy(const QString& entry) {
        choose(entry);
        saveThrough([&] { find<QDialog>()->accept(); }, path("out.png"));
        const QImage image = QImage(ui::pathText(path("out.png"))).convertToFormat(QImage::Format_Grayscale8);
        std::filesystem::remove(path("out.png"));
        return cv::Mat(image.height(), image.width(), CV_8U, const_cast<uchar*>(image.bits()),
                       image.bytesPerLine())
            .clone();
    }

    Palimpsest palimpsest;
};

TEST_F(Reader, FromAPalimpsestToAnUprightPictureOfItsUndertext) {
    openPalimpsest();
    const LabelMap painted = labels();
    choose("Reveal Undertext");
    settle();
    EXPECT_THAT(visibleText(), HasSubstr("Mix for Undertext"));
    EXPECT_TRUE(labels() == painted);
    key(Qt::Key_R);
    cv::Mat picture = exportedBy("Picture as Shown");
    cv::rotate(picture.clone(), picture, cv::ROTATE_90_COUNTERCLOCKWISE);
    ASSERT_EQ(picture.size(), palimpsest.truth.size());
    EXPECT_GT(palimpsest.contrastIn(picture, 3), 80);
    EXPECT_LT(std::abs(palimpsest.contrastIn(picture, 1)), palimpsest.contrastIn(picture, 3) / 4);

    key(Qt::Key_R, Qt::ShiftModifier);
    choose("Revealed and covered");
    settle();
    ASSERT_EQ(document().picture().picture().key.size(), 2U);
    EXPECT_EQ(document().picture().picture().key[1].text, "Covered by Overtext");
    cv::Mat inner;
    cv::erode(palimpsest.truth == 1, inner, cv::Mat());
    std::vector<cv::Point> covered;
    cv::findNonZero(inner, covered);
    workspace().canvas().centreOn(covered[covered.size() / 2], 4);
    settle();
    const QColor faint = shownAt(cv::Point2d(covered[covered.size() / 2]) + cv::Point2d(0.5, 0.5));
    EXPECT_GT(faint.red(), faint.blue() + 40);
    EXPECT_GT(faint.lightness(), 130);
}

TEST_F(Reader, ASearchForAnotherAimKeepsTheBandsOfTheFirst) {
    openPalimpsest();
    for (const ClassPair pair : {ClassPair{1, 2}, {2, 3}, {1, 2}}) {
        document().changeMethod([&](Method& method) { method.setAim({pair}); });
        workspace().bandTools().findBetterBand();
        settle();
    }
    QStringList titles;
    for (int band = 0; band < document().bands().count(); ++band) {
        titles << document().bandTitle(band);
    }
    EXPECT_EQ(titles.count("Mix for Overtext and Parchment"), 1);
    EXPECT_EQ(titles.count("Mix for Parchment and Undertext"), 1);
    document().autosave().saveAs(path("page.npc"));
    settle();
    EXPECT_TRUE(readProject(path("page.npc")).project.derived == document().autosave().project().derived);
}

TEST_F(Reader, FromBleedThroughToACleanedPageWithABlotRetouched) {
    WrittenPage page = writtenPage({.bleedThrough = true});
    const cv::Point blot(600, 14);
    cv::circle(page.values, blot, 4, 40, cv::FILLED);
    openLabelled(write("page.png", page.values), page.truth,
                 {{1, "Ink"}, {2, "Paper"}, {3, "Bleed-through"}});
    key(Qt::Key_V);
    settle();
    EXPECT_TRUE(document().method().allBands);
    EXPECT_LT(shownAt(blot).red(), 80);

    key(Qt::Key_T);
    key(Qt::Key_F);
    drag({cv::Point2d(blot) + cv::Point2d(5, 1)});
    settle();
    EXPECT_GT(shownAt(blot).red(), 195);
    EXPECT_EQ(labels().at(blot), noClass);
    const cv::Mat cleaned = exportedBy("Cleaned Page");
    EXPECT_NEAR(cv::mean(cleaned(withMargin({blot, cv::Size(1, 1)}, 6)))[0], 210, 3);
    EXPECT_NEAR(cv::mean(cleaned, page.truth == 3)[0], 210, 8);
    EXPECT_NEAR(cv::mean(cleaned, page.truth == 1)[0], cv::mean(page.values, page.truth == 1)[0], 8);

    auto* swipe = find<ui::SwipeHandle>();
    sendMouse(*swipe, QEvent::MouseButtonPress, {5000, 100});
    EXPECT_LT(shownAt(blot).red(), 80);
    sendMouse(*swipe, QEvent::MouseMove, {-5000, 100});

    // The paper's rule is overruled too.
    document().chooseLook(Look::Band);
    document().changeMethod([](Method& method) { method.allBands = false; });
    choose("Segmentation alone");
    choose("Strokes On or Off");
    settle();
    EXPECT_EQ(shownAt(blot), QColor(defaultClass(3).colour));
    document().autosave().saveAs(path("page.npc"));
    settle();
    EXPECT_EQ(readProject(path("page.npc")).project.labelling.retouches.at(blot), 3);
    document().undo();
    settle();
    EXPECT_EQ(shownAt(blot), QColor(defaultClass(1).colour));
    EXPECT_EQ(readProject(path("page.npc")).project.labelling.retouches.labelledPixels(), 0);
}

TEST_F(Reader, APhotographOpensInItsOwnColours) {
    cv::Mat photograph(truth.size(), CV_8UC3, cv::Scalar(220, 200, 160));
    photograph.setTo(cv::Scalar(190, 40, 30), truth == 1);
    open({{write("photograph.png", photograph)}});
    EXPECT_EQ(shownAt({100, 200}), QColor(190, 40, 30));
    EXPECT_EQ(shownAt({500, 200}), QColor(220, 200, 160));
    document().chooseBand(1);
    settle();
    EXPECT_EQ(shownAt({100, 200}), QColor(Qt::black));
}

TEST_F(Reader, WorkThatIsMergedAwayStaysInTheLastFewSnapshots) {
    openPage();
    paintAllClasses();
    document().takeSnapshot("Mine");
    const Labelling before = document().editor().labelling();
    document().editor().mergeClasses(1, 3);
    document().autosave().saveAs(path("page.npc"));
    settle();
    const Snapshot kept = readProject(path("page.npc")).project.snapshots.back();
    EXPECT_TRUE(kept.automatic && kept.labelling == before);
    document().undo();
    EXPECT_TRUE(document().editor().labelling() == before);

    for (int round = 0; round < 12; ++round) {
        drag({{500, 20}, {520, 40}});
        document().editor().clearClass(3);
    }
    EXPECT_EQ(document().snapshots().size(), 9U);
    EXPECT_EQ(document().snapshots().front().name, "Mine");
}

TEST_F(Reader, OnASmallScreenTheClassesAndPairsNeedNoScrolling) {
    window->resize(1280, 680);
    openPage();
    paintAllClasses();
    EXPECT_EQ(window->size(), QSize(1280, 680));
    for (const char* list : {"classes", "pairs"}) {
        EXPECT_FALSE(find<QAbstractScrollArea>(list)->verticalScrollBar()->isVisible()) << list;
    }
}

} // namespace
} // namespace npc::test
