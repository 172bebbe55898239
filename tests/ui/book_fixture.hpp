#pragma once

#include "tests/ui/window_fixture.hpp"
#include "ui/panels/page_strip.hpp"
#include "ui/window/book_controls.hpp"

#include <QCheckBox>
#include <QDialog>

#include <fmt/format.h>

namespace npc::test {

/// The real window, and a book of four pages of two bands each.
class BookWindow : public Window {
protected:
    BookWindow() {
        for (int seed = 1; const std::string name : {"1r", "1v", "2r", "10r"}) {
            write(fmt::format("book/{0}/{0}_450nm.tif", name), bandOver(truth, 100, ++seed));
            write(fmt::format("book/{0}/{0}_550nm.tif", name),
                  bandOver(truth, 1500, ++seed) * (name == "2r" ? 0.7 : 1));
        }
    }

    void openBook(const std::string& name = "book") { open({{path(name)}}); }
    void turn(Qt::Key pressed = Qt::Key_Period) {
        key(pressed);
        settle();
    }
    std::string title() { return document().bands().page().title; }
    std::string stateOf(int page) { return find<ui::PageStrip>()->stateOf(page).toStdString(); }
    cv::Mat shownClasses() { return document().shownSegmentation()(cv::Rect({}, truth.size())); }
    double agreement() { return cv::mean(shownClasses() == truth)[0] / 255; }
    void exportPages() {
        choose("Export Pages");
        find<QCheckBox>("cleaned")->setChecked(true);
        find<QDialog>()->accept();
        settle();
    }
};

} // namespace npc::test
