#include "tests/bench/baselines.hpp"
#include "tests/bench/measure.hpp"
#include "tests/bench/parts.hpp"
#include "tests/bench/window_driver.hpp"

#include <fmt/core.h>

namespace npc::bench {
namespace {

/// Adds strokes one after another, and gives the median time from each until the canvas shows its result.
double timeToResult(WindowDriver& window, int firstSeed, const std::function<bool()>& isThere) {
    ui::LabelEditor& editor = window.document().editor();
    std::vector<double> times;
    for (int seed = firstSeed; seed < firstSeed + 7; ++seed) {
        Labelling more = editor.labelling();
        addHandStrokes(more.labels, seed, 1);
        times.push_back(millisecondsOf([&] {
            editor.replace("Stroke", more);
            WindowDriver::runUntil(isThere);
            window.waitForFrame();
        }));
        // As long as a hand takes to the next stroke. What is still being worked out then is dropped.
        WindowDriver::idleFor(1000);
    }
    return quantile(times, 0.5);
}

double timeToRetouch(WindowDriver& window) {
    ui::Document& document = window.document();
    std::vector<double> times;
    for (int dab = 0; dab < 7; ++dab) {
        Labelling more = document.editor().labelling();
        const cv::Point place = cv::Point(document.size()) / 2 + cv::Point(90 * dab - 300, 50 * dab - 150);
        paint(more.retouches, rectangleShape({place, cv::Size(20, 20)}), document.removedClass());
        times.push_back(millisecondsOf([&] {
            document.editor().replace("Retouch", more);
            WindowDriver::runUntil([&] { return !document.picture().worker().busy(); });
            window.waitForFrame();
        }));
        WindowDriver::idleFor(1000);
    }
    return quantile(times, 0.5);
}

} // namespace

void allBands(const Capture& capture) {
    const double pass = lookupPass();
    report("Baseline: a look-up pass over the canvas", pass, "ms");
    for (const bool byHand : {true, false}) {
        fmt::print("By all bands, from lifting the pen; {}\n",
                   byHand ? "strokes on the writing" : "random labels, the worst case");
        WindowDriver window;
        ui::OpenRequest request{{capture.bands()}};
        request.labels.indexImage = byHand ? capture.handStrokes() : capture.strokes();
        window.open(request);
        window.show(false);
        ui::Document& document = window.document();
        document.changeMethod([](Method& method) { method.allBands = true; });
        WindowDriver::settle();
        const auto covered = [&] { return document.classifier().coversView(); };
        const auto exact = [&] { return covered() && !document.classifier().sketched(); };
        report("  at 100%, to a new picture", timeToResult(window, 10, covered) / pass, "passes",
               byHand ? 300 : 0);
        report("  at 100%, until it is exact", timeToResult(window, 40, exact) / pass, "passes",
               byHand ? 1000 : 0);
        window.show(true);
        report("  fitted, to a new picture", timeToResult(window, 20, covered) / pass, "passes",
               byHand ? 300 : 0);
        window.show(false);
        if (byHand) {
            document.changeView([](ViewState& view) { view.removed = 2; });
            document.chooseLook(Look::Cleaned);
            WindowDriver::settle();
            const auto cleaned = [&] {
                return document.classifier().currentRule() && !document.picture().worker().busy();
            };
            report("  at 100%, to the cleaned view", timeToResult(window, 30, cleaned) / pass, "passes",
                   1500);
            report("  at 100%, from a retouch to the cleaned view", timeToRetouch(window) / pass, "passes",
                   150);
        } else {
            window.setBrushSize(32);
            report("  stroke to screen while it trains, median", quantile(window.paint(300).all, 0.5) / pass,
                   "passes", 8);
        }
    }
}

void allBandsExport(const Capture& capture) {
    const auto costWith = [&](const std::string& program, int runs) {
        return costOf({program, "segment", capture.bands(), "--labels", capture.handStrokes(), "--all-bands",
                       "-o", capture.folder / "all-bands.png"},
                      runs);
    };
    // The first run fills the cache of decoded bands.
    costWith(NPC_PROGRAM, 1);
    const ProcessCost cost = costWith(NPC_PROGRAM, 3);
    report("npc segment --all-bands", cost.milliseconds, "ms");
    report("  peak memory", cost.peakMebibytes, "MiB", 512);
    const ProcessCost cleaning =
        costOf({NPC_PROGRAM, "export", capture.bands(), "--labels", capture.handStrokes(), "--all-bands",
                "--what", "cleaned", "--of", "2", "-o", capture.folder / "cleaned.png"},
               1);
    report("npc export --what cleaned", cleaning.milliseconds / cost.milliseconds, "times as long", 2.5);
    report("  peak memory", cleaning.peakMebibytes, "MiB", 512);
    if (const char* earlier = std::getenv("NPC_BENCH_EARLIER")) {
        costWith(earlier, 1);
        reportAtLeast("  faster than the earlier program",
                      costWith(earlier, 1).milliseconds / cost.milliseconds, 4);
    }
}

void againstPeer(const Path& folder) {
    const char* peer = std::getenv("NPC_BENCH_PEER");
    const char* page = std::getenv("NPC_BENCH_PAGE");
    if (peer == nullptr || page == nullptr) {
        throw std::runtime_error("this part needs NPC_BENCH_PEER and NPC_BENCH_PAGE");
    }
    const Path tiled = tiledPage(page, folder);
    const double ours = costOf({NPC_PROGRAM, "segment", tiled / "bands", "--labels", tiled / "hand.png",
                                "--all-bands", "-o", tiled / "ours.png"},
                               5)
                            .milliseconds;
    const double theirs =
        costOf({peer, tiled / "bands", tiled / "hand.png", tiled / "peer.png"}, 1).milliseconds;
    report("Baseline: the peer, on the page tiled 2 x 2", theirs, "ms");
    report("npc segment --all-bands", ours, "ms");
    reportAtLeast("  faster than the peer", theirs / ours, 50);
}

} // namespace npc::bench
