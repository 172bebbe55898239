#include "tests/ui/book_fixture.hpp"

#include <QListWidget>

namespace npc::test {
namespace {

using PublishingWindow = BookWindow;

TEST_F(PublishingWindow, ABookIsPublishedWithTheTickedLayersAndTheLastStrokes) {
    openBook();
    paintAllClasses();
    choose("For the Web");
    EXPECT_THAT(visibleText(), HasSubstr("It will take about"));
    find<QListWidget>("layers")->item(0)->setCheckState(Qt::Unchecked);
    find<QDialog>()->accept();
    settle();
    EXPECT_THAT(visibleText(), HasSubstr("Pages published: 4"));
    EXPECT_THAT(listing(path("book-web/pages/page-10r")),
                AllOf(testing::Contains("segmentation"), testing::Contains(HasSubstr("550")),
                      Not(testing::Contains(HasSubstr("450")))));
}

TEST_F(PublishingWindow, APageNeedsNoStrokes) {
    open({{path("book/1r")}});
    choose("For the Web");
    find<QDialog>()->accept();
    settle();
    EXPECT_THAT(listing(path("book/1r-web/pages/page-1r")), testing::SizeIs(2));
}

} // namespace
} // namespace npc::test
