#include "core/cache/band_cache.hpp"
#include "tests/bench/baselines.hpp"
#include "tests/bench/measure.hpp"
#include "tests/bench/parts.hpp"
#include "tests/bench/window_driver.hpp"

#include <fmt/core.h>
#include <unistd.h>

namespace npc::bench {
namespace {

constexpr double frame = 1000.0 / 60;

ui::OpenRequest withStrokes(const Capture& capture) {
    ui::OpenRequest request{{capture.bands()}};
    request.labels.indexImage = capture.strokes();
    return request;
}

void emptyCache() {
    BandCache().shrinkTo(0);
    sync();
}

void show(WindowDriver& window, bool fitted) {
    const cv::Size size = window.document().size();
    fitted ? window.canvas().fit() : window.canvas().centreOn({size.width / 2.0, size.height / 2.0}, 1);
    WindowDriver::settle();
}

void heavyEdits(WindowDriver& window) {
    ui::Document& document = window.document();
    window.setBrushSize(500);
    report("500 px brush, longest stall", window.longestStall([&] { window.paint(200, 20); }), "ms", 100);
    CV_Assert(document.editor().labels().labelledPixels() >= 5'000'000);
    window.setBrushSize(32);
    report(fmt::format("Stroke to screen over {} million labelled pixels, median",
                       document.editor().labels().labelledPixels() / 1'000'000),
           quantile(window.paint(300).all, 0.5), "ms", frame);

    const auto median = [&](const std::function<void(int)>& step) {
        std::vector<double> times(64);
        std::ranges::generate(times,
                              [&, i = 0]() mutable { return window.timeToScreen([&] { step(i++); }); });
        return quantile(times, 0.5);
    };
    report("Change of band, median",
           median([&](int i) { document.chooseBand(i % document.bands().count()); }), "ms", frame);
    report("Zoom, median", median([&](int) { window.canvas().zoomBy(1.04, {900, 500}); }), "ms", frame);
    show(window, false);
    report("Pan at 100%, median", median([&](int) { window.canvas().panBy({-37, -21}); }), "ms", frame);
    window.canvas().zoomBy(0.33, {900, 500});
    report("Pan at 33%, median", median([&](int) { window.canvas().panBy({13, 7}); }), "ms", frame);

    show(window, true);
    Labelling everywhere = document.editor().labelling();
    for (int x = 0; x < document.size().width; x += 100) {
        paint(everywhere.labels,
              brushShape(cv::Point(x, 0), cv::Point(x, document.size().height), 70,
                         everywhere.labels.grid().bounds()),
              static_cast<ClassId>(x / 100 % 4 + 1));
    }
    document.editor().replace("Everywhere", everywhere);
    WindowDriver::settle();
    report("Undoing a page-wide edit, longest stall", window.longestStall([&] { document.undo(); }), "ms",
           100);
}

} // namespace

void openings(const Capture& plain, const Capture& lzw) {
    for (const auto& [capture, kind] : {std::pair(plain, std::string("uncompressed")), {lzw, "LZW"}}) {
        const double decoding = decodingOneBand(capture);
        std::vector<double> times;
        for (int run = 0; run < 5; ++run) {
            emptyCache();
            times.push_back(WindowDriver().open({{capture.bands()}}));
            ui::Worker::joinAll();
        }
        report("Baseline: decoding one band, " + kind, decoding, "ms");
        report("First picture, " + kind, quantile(times, 0.5), "ms");
        report("  against the baseline", quantile(times, 0.5) / decoding, "x", 2);
    }

    const auto typicalOpening = [](const ui::OpenRequest& request) {
        std::vector<double> times;
        for (int run = 0; run < 6; ++run) {
            WindowDriver window;
            times.push_back(window.open(request));
            WindowDriver::settle();
        }
        return quantile({times.begin() + 1, times.end()}, 0.5);
    };
    const double sample = typicalOpening({});
    const double cached = typicalOpening({{plain.bands()}});
    report("Baseline: opening the sample", sample, "ms");
    report("Reopening the cached page", cached, "ms");
    report("  against the baseline", cached / sample, "x", 2);
}

void strokes(const Capture& small, const Capture& large) {
    const double baseline = lookupPass();
    report("Baseline: a look-up pass over the canvas", baseline, "ms");
    std::map<bool, double> smallPage;
    for (const Capture* capture : {&small, &large}) {
        WindowDriver window;
        window.open(withStrokes(*capture));
        WindowDriver::settle();
        window.setBrushSize(32);
        for (const bool fitted : {false, true}) {
            show(window, fitted);
            const auto [all, withNewTable] = window.paint(600);
            const double median = quantile(all, 0.5);
            report(fmt::format("Stroke to screen, {:.0f} MP, {}: median", pixelCount(capture->size) / 1e6,
                               fitted ? "fitted" : "at 100%"),
                   median, "ms");
            if (smallPage.try_emplace(fitted, median).second) {
                continue;
            }
            report("  against the baseline", median / baseline, "x", 8);
            report(fmt::format("  the {} of {} that changed the table, against the baseline",
                               withNewTable.size(), all.size()),
                   quantile(withNewTable, 0.5) / baseline, "x", 8);
            report("  against the 1 MP page", median / smallPage[fitted], "x", 1.5);
            report("  99th percentile", quantile(all, 0.99), "ms", frame);
        }
        if (capture == &large) {
            heavyEdits(window);
        }
    }
    report("Peak memory of the window", peakMebibytes(), "MiB", 1024);
}

void allBands(const Capture& capture, bool fitted) {
    WindowDriver window;
    window.open(withStrokes(capture));
    window.setBrushSize(32);
    show(window, fitted);
    ui::Document& document = window.document();
    document.changeMethod([](Method& method) { method.allBands = true; });

    using Clock = std::chrono::steady_clock;
    Clock::time_point lifted;
    std::vector<double> arrivals;
    std::shared_ptr<const LabelMap> shown;
    const QObject listener;
    QObject::connect(&document.editor(), &ui::LabelEditor::editFinished, &listener, [&] {
        lifted = Clock::now();
        arrivals.clear();
    });
    QObject::connect(&document.classifier(), &ui::LiveClassifier::changed, &listener, [&] {
        const auto before = std::exchange(shown, document.classifier().found());
        if (before && !before->editTo(*shown).empty()) {
            arrivals.push_back(std::chrono::duration<double, std::milli>(Clock::now() - lifted).count());
        }
    });
    // The exact tiles behind a sketch take as long as an export, and are not waited for.
    const auto waitForCanvas = [&] {
        WindowDriver::runUntil([&] {
            return !ui::Worker::anyBusy() || (!arrivals.empty() && document.classifier().sketched());
        });
    };
    waitForCanvas();
    const double stroke = quantile(window.paint(300).all, 0.5);
    std::vector<double> first;
    std::vector<double> last;
    for (int trial = 0; trial < 5; ++trial) {
        window.paint(25);
        waitForCanvas();
        first.push_back(arrivals.at(0));
        last.push_back(arrivals.back());
    }
    fmt::print("By all bands, {:.0f} MP, {}\n", pixelCount(capture.size) / 1e6,
               fitted ? "fitted" : "at 100%");
    report("  stroke to screen while it trains, median", stroke, "ms", frame);
    report("  from lifting the pen to the first new tiles, median", quantile(first, 0.5), "ms", 1000);
    report(document.classifier().sketched() ? "  to a sketch of the whole canvas, median"
                                            : "  to the whole canvas, median",
           quantile(last, 0.5), "ms", 1000);
}

void scale(const Capture& capture) {
    const double gigapixels = static_cast<double>(pixelCount(capture.size)) * capture.bandCount / 1e9;
    fmt::print("{:.0f} MP, {} bands\n", gigapixels * 1000 / capture.bandCount, capture.bandCount);
    const ProcessCost score = costOf({NPC_PROGRAM, "score", capture.bands(), "--labels", capture.strokes()});
    report("  npc score, for each gigapixel", score.milliseconds / gigapixels, "ms");
    report("  npc score, peak memory", score.peakMebibytes, "MiB", 512);
    emptyCache();
    WindowDriver window;
    report("  all bands in the window, for each gigapixel", millisecondsOf([&] {
                                                                window.open(withStrokes(capture));
                                                                WindowDriver::settle();
                                                            }) / gigapixels,
           "ms");
    window.setBrushSize(32);
    report("  stroke to screen, median", quantile(window.paint(300).all, 0.5), "ms");
    show(window, false);
    for (int band = 0; band < capture.bandCount; ++band) {
        window.timeToScreen([&] { window.document().chooseBand(band); });
    }
    report("  peak memory of the window", peakMebibytes(), "MiB", 1024);
}

} // namespace npc::bench
