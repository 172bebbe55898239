#include "tests/bench/measure.hpp"
#include "tests/bench/parts.hpp"
#include "tests/bench/window_driver.hpp"
#include "ui/window/book_controls.hpp"

#include <fmt/format.h>

namespace npc::bench {
namespace {

/// Every page is a folder of links to the capture's files. The first has its labels.
Path bookOf(const Capture& capture, int pages) {
    namespace fs = std::filesystem;
    const Path book = capture.folder / fmt::format("book-{}", pages);
    fs::remove_all(book);
    for (int page = 0; page < pages; ++page) {
        const Path folder = book / fmt::format("{}{}", page / 2 + 1, page % 2 == 0 ? 'r' : 'v');
        fs::create_directories(folder);
        for (const auto& entry : fs::directory_iterator(capture.bands())) {
            fs::create_symlink(entry.path(), folder / entry.path().filename());
        }
    }
    fs::create_symlink(capture.strokes(), book / "1r/labels.png");
    return book;
}

} // namespace

void books(const Capture& capture) {
    WindowDriver driver;
    const auto untilShown = [&](const std::function<void()>& action) {
        const double time = millisecondsOf([&] {
            action();
            WindowDriver::runUntil([&] {
                return driver.window().workspace() != nullptr &&
                       !driver.canvas().renderer().picture().isNull();
            });
        });
        WindowDriver::settle();
        return time;
    };
    const auto opening = [&](const Path& input) {
        std::vector<double> times;
        for (int run = 0; run < 3; ++run) {
            driver.window().closePage();
            WindowDriver::runUntil([&] { return driver.window().workspace() == nullptr; });
            times.push_back(untilShown([&] { driver.window().opener().open({{input}}); }));
        }
        return quantile(times, 0.5);
    };
    const double few = opening(bookOf(capture, 10));
    const double many = opening(bookOf(capture, 1000));
    report("Opening a book of 1,000 pages", many, "ms");
    report("  against one of 10", many / few, "x", 1.5);

    ui::PageTurner& turner = driver.window().book()->turner();
    const auto turnTo = [&](int page) {
        turner.turnBy(1);
        WindowDriver::runUntil([&] { return driver.window().book()->session().current() == page; });
    };
    std::vector<double> turns;
    for (int page = 1; page <= 5; ++page) {
        turns.push_back(untilShown([&] { turnTo(page); }));
    }
    for (int page = 6; page <= 100; ++page) {
        turnTo(page);
        WindowDriver::runUntil([&] { return driver.document().classifier().found() != nullptr; });
    }
    const double memory = peakMebibytes();
    driver.open({{capture.bands()}});
    WindowDriver::settle();
    const double reopening = driver.open({{capture.bands()}});
    report("Turning to a page that was read ahead", quantile(turns, 0.5), "ms");
    report("  against reopening a page", quantile(turns, 0.5) / reopening, "x", 1);
    report("  peak memory after 100 turns", memory, "MiB", 1024);
}

} // namespace npc::bench
