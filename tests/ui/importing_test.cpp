#include "tests/support/pages.hpp"
#include "tests/ui/window_fixture.hpp"
#include "ui/dialogs/bands_dialog.hpp"
#include "ui/dialogs/label_import_dialog.hpp"
#include "ui/window/importer.hpp"

#include <QComboBox>
#include <QInputDialog>
#include <QTableWidget>
#include <QTreeWidget>

namespace npc::test {
namespace {

TEST_F(Window, AFolderInDoubtShowsATableWhereAllCanBeChanged) {
    write("bands/leaf_GT.png", truth);
    writeText("bands/Thumbs.db", "x");
    openPage();
    auto* dialog = find<ui::BandsDialog>();
    ASSERT_NE(dialog, nullptr);
    const auto* table = dialog->findChild<QTreeWidget*>();
    ASSERT_EQ(table->topLevelItemCount(), 5);
    EXPECT_FALSE(table->topLevelItem(0)->icon(0).isNull());
    EXPECT_EQ(table->topLevelItem(3)->text(5), "looks like ground truth");
    table->topLevelItem(0)->setCheckState(0, Qt::Unchecked);
    table->topLevelItem(3)->setCheckState(0, Qt::Checked);
    table->topLevelItem(3)->setText(2, "many");
    EXPECT_THAT(visibleText(), HasSubstr("must be a number"));
    table->topLevelItem(3)->setText(2, "600,5");
    table->topLevelItem(3)->setText(1, "Orange");
    dialog->accept();
    settle();
    EXPECT_THAT(bandNamesOf(document().bands().page()), ElementsAre("leaf_550nm", "Orange", "leaf_650nm"));
    EXPECT_EQ(document().bands().source(1).wavelengthNm, 600.5);
}

TEST_F(Window, AFolderOfSeveralPagesAsksWhich) {
    for (const char* name : {"BT_0_0", "BT_0_1", "BT_1_0", "BT_1_1"}) {
        write(std::string("codex/") + name + ".png", truth);
    }
    open({{path("codex")}});
    auto* dialog = find<ui::BandsDialog>();
    dialog->findChild<QComboBox*>()->setCurrentText("BT_1");
    dialog->accept();
    settle();
    EXPECT_THAT(bandNamesOf(document().bands().page()), ElementsAre("BT_1_0", "BT_1_1"));
}

TEST_F(Window, BandsCanBeAddedRemovedAndRenamedAndThatUndone) {
    openPage();
    paintAllClasses();
    document().changeView([](ViewState& view) {
        view.compared = "leaf_550nm";
        view.falseColour = {"leaf_650nm", "leaf_550nm", "leaf_450nm"};
    });
    workspace().importer().editBands({write("extra_940nm.tif", bandOver(truth, 10, 5))});
    settle();
    auto* dialog = find<ui::BandsDialog>();
    const auto* table = dialog->findChild<QTreeWidget*>();
    table->topLevelItem(0)->setCheckState(0, Qt::Unchecked);
    table->topLevelItem(1)->setText(1, "Green");
    dialog->accept();
    settle();
    EXPECT_THAT(bandNamesOf(document().bands().page()), ElementsAre("Green", "leaf_650nm", "extra_940nm"));
    EXPECT_EQ(document().view().band, "Green");
    EXPECT_EQ(document().view().compared, "Green");
    EXPECT_FALSE(document().view().falseColour);
    EXPECT_THAT(document().scores().analysis().ranking, ElementsAre(0, 1, 2));
    document().undo();
    settle();
    EXPECT_THAT(document().scores().analysis().ranking, ElementsAre(1, 2, 0));
}

TEST_F(Window, TheImportDialogMapsEachValue) {
    openPage();
    LabelRequest request;
    request.indexImage = write("black-on-white.png", truth != 2);
    workspace().importer().importLabels(request);
    settle();
    auto* dialog = find<ui::LabelImportDialog>();
    const auto* table = dialog->findChild<QTableWidget*>();
    ASSERT_EQ(table->rowCount(), 2);
    EXPECT_EQ(table->item(0, 2)->text(), "80,000");
    qobject_cast<QComboBox*>(table->cellWidget(0, 3))->setCurrentText("Bleed-through");
    qobject_cast<QComboBox*>(table->cellWidget(1, 3))->setCurrentText("Unlabelled");
    dialog->accept();
    EXPECT_THAT(labels().classes(), ElementsAre(2));
    EXPECT_EQ(labels().pixels(2), 80000);
    EXPECT_EQ(document().editor().classes(), ClassList::forNewPage());
}

TEST_F(Window, OurOwnLabelsComeBackWithNamesAndColours) {
    openPage();
    paintAllClasses();
    document().editor().changeClass({2, "Rubrique é", 0xaa0011});
    const Labelling exported = document().editor().labelling();
    LabelRequest request;
    request.indexImage = path("labels.tif");
    workspace().exporter().exportImage("labels", {request.indexImage});
    settle();
    restart();
    openPage();
    workspace().importer().importLabels(request);
    settle();
    find<ui::LabelImportDialog>()->accept();
    EXPECT_TRUE(document().editor().labelling() == exported);
}

TEST_F(Window, AnArrayInDoubtAsksWhichAxisHoldsTheBands) {
    const std::string header = "{'descr': '|u1', 'fortran_order': False, 'shape': (12, 10, 9)}";
    open({{writeText("a.npy", std::string("\x93NUMPY\1\0", 8) + static_cast<char>(header.size()) + '\0' +
                                  header + std::string(1080, '\7'))}});
    auto* dialog = find<QInputDialog>();
    dialog->setTextValue("12 bands of 9 x 10 pixels");
    dialog->accept();
    settle();
    EXPECT_EQ(document().bands().count(), 12);
}

TEST_F(Window, TheImportDialogProposesTheLikelierMeaning) {
    openPage();
    cv::Mat layer(truth.size(), CV_8UC4, cv::Scalar::all(0));
    layer.rowRange(0, 10) = cv::Scalar(0, 0, 0, 255);
    layer.rowRange(20, 25) = cv::Scalar(255, 0, 0, 255);
    LabelRequest request;
    request.indexImage = write("layer.png", layer);
    workspace().importer().importLabels(request);
    settle();
    find<QDialog>()->accept();
    EXPECT_EQ(labels().labelledPixels(), 15 * truth.cols);
}

} // namespace
} // namespace npc::test
