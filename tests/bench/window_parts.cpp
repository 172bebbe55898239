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

void heavyEdits(WindowDriver& window, double pass) {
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
        return quantile(times, 0.5) / pass;
    };
    report("Change of band, median",
           median([&](int i) { document.chooseBand(i % document.bands().count()); }), "passes", 8);
    report("Zoom, median", median([&](int) { window.canvas().zoomBy(1.04, {900, 500}); }), "passes", 8);
    window.show(false);
    WindowDriver::settle();
    report("Pan at 100%, median", median([&](int) { window.canvas().panBy({-37, -21}); }), "passes", 4);
    window.canvas().zoomBy(0.33, {900, 500});
    report("Pan at 33%, median", median([&](int) { window.canvas().panBy({13, 7}); }), "passes", 4);

    window.show(true);
    WindowDriver::settle();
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
            window.show(fitted);
            WindowDriver::settle();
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
            report("  99th percentile", quantile(all, 0.99) / baseline, "passes", 8);
        }
        if (capture == &large) {
            heavyEdits(window, baseline);
        }
    }
    report("Peak memory of the window", peakMebibytes(), "MiB", 1024);
}

void scale(const std::vector<Capture>& captures) {
    // Before any window, since a child's peak memory starts at its parent's.
    std::vector<ProcessCost> scores(captures.size());
    std::ranges::transform(captures, scores.begin(), [](const Capture& capture) {
        return costOf({NPC_PROGRAM, "score", capture.bands(), "--labels", capture.strokes()});
    });
    std::optional<cv::Vec2d> usual;
    for (int index = 0; const Capture& capture : captures) {
        const double gigapixels = static_cast<double>(pixelCount(capture.size)) * capture.bandCount / 1e9;
        fmt::print("{:.0f} MP, {} bands\n", gigapixels * 1000 / capture.bandCount, capture.bandCount);
        const ProcessCost score = scores[index++];
        std::vector<double> loadings;
        for (int run = 0; run < 3; ++run) {
            emptyCache();
            WindowDriver window;
            loadings.push_back(millisecondsOf([&] {
                window.open(withStrokes(capture));
                WindowDriver::settle();
            }));
        }
        const cv::Vec2d times = cv::Vec2d(score.milliseconds, quantile(loadings, 0.5)) / gigapixels;
        report("  npc score, for each gigapixel", times[0], "ms");
        report("  all bands in the window, for each gigapixel", times[1], "ms");
        if (usual) {
            report("  npc score against the first page", times[0] / (*usual)[0], "x", 1.3);
            report("  the window against the first page", times[1] / (*usual)[1], "x", 1.3);
        }
        usual = usual.value_or(times);
        report("  npc score, peak memory", score.peakMebibytes, "MiB", 512);
    }
    report("Peak memory of the window", peakMebibytes(), "MiB", 1024);
}

} // namespace npc::bench
