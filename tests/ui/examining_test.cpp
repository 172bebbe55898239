#include "core/pipeline/spectra_sheet.hpp"
#include "core/project/project_reader.hpp"
#include "tests/support/inks.hpp"
#include "tests/support/programs.hpp"
#include "tests/ui/window_fixture.hpp"
#include "ui/dialogs/spectra_window.hpp"

#include <QDoubleSpinBox>
#include <QListWidget>
#include <QStatusBar>
#include <QTreeWidget>

namespace npc::test {
namespace {

class Examining : public Window {
protected:
    void answerWith(double number) {
        auto* dialog = find<QDialog>();
        dialog->findChild<QDoubleSpinBox*>()->setValue(number);
        dialog->accept();
        settle();
    }
};

TEST_F(Examining, TheRulerGivesAScaleAndTheAreasFollowTheRegion) {
    openPage();
    paintAllClasses();
    choose("Set the Scale by the Ruler");
    drag({{50, 20}, {550, 20}});
    answerWith(50);
    EXPECT_NEAR(document().method().scale.value().pixelsPerInch, 254, 1);
    EXPECT_THAT(visibleText(), HasSubstr("from 50 mm of the ruler"));
    const auto areaOfFirst = [&] {
        return find<QTreeWidget>("areas")->topLevelItem(0)->text(1).section(' ', 0, 0).toDouble();
    };
    EXPECT_NEAR(areaOfFirst(), 8, 0.1);
    document().changeRegion(cv::Rect(100, 0, 400, 400));
    settle();
    EXPECT_NEAR(areaOfFirst(), 4, 0.1);

    key(Qt::Key_Q);
    drag({{100, 100}, {400, 100}});
    EXPECT_NEAR(find<QStatusBar>()->currentMessage().section(' ', 0, 0).toDouble(), 30, 0.2);
    document().undo();
    document().undo();
    EXPECT_FALSE(document().method().scale);
}

TEST_F(Examining, FromAWhiteTargetToAVerdictAndAMapOfWhereElseTheInkIs) {
    const TwoInks inks;
    for (const int nm : TwoInks::wavelengths) {
        write("inks/a_" + std::to_string(nm) + "nm.tif", inks.band(nm, TwoInks::black(nm)));
    }
    ui::OpenRequest request{{path("inks")}};
    request.labels.indexImage = write("lines.png", inks.strokes);
    open(request);
    choose("Mark the White Target");
    drag({{15, 15}, {45, 45}});
    answerWith(99);
    EXPECT_THAT(document().picture().picture().key.at(0).text, HasSubstr("True colour"));
    choose("Pin the Spectrum");
    drag({{30.5, 200.5}});
    settle();
    EXPECT_THAT(find<QListWidget>("verdicts")->item(0)->text().toStdString(), HasSubstr("are different"));
    EXPECT_THAT(find<QListWidget>("resembles")->item(0)->text().toStdString(), HasSubstr("L* "));

    document().autosave().saveAs(path("page.npc"));
    workspace().exporter().exportSpectra(path("spectra.csv"));
    settle();
    EXPECT_EQ(readProject(path("page.npc")).project.pins.size(), 1U);
    EXPECT_EQ(readText(path("spectra.csv")).substr(3), runShell(folder, "npc spectra page.npc --csv").out);

    emit find<ui::SpectraWindow>() -> angleMapAsked(0);
    settle();
    EXPECT_EQ(document().bandTitle(document().shownBand()), "Angle to Class 1");
    EXPECT_GT(document().scores().analysis().scores.at(document().shownBand())->npc, 0.5);
}

} // namespace
} // namespace npc::test
