#include "core/analysis/analysis.hpp"
#include "core/cache/band_loading.hpp"
#include "core/compare/band_subsets.hpp"
#include "core/compare/better_bands.hpp"
#include "core/learn/forest_score.hpp"
#include "core/survey/survey.hpp"
#include "tests/bench/measure.hpp"
#include "tests/bench/parts.hpp"

#include <fmt/core.h>

namespace npc::bench {

void validation(const Capture& capture) {
    const PageSource source = proposedPage(surveyInputs({capture.bands()}));
    const std::vector<BandPtr> bands = loadAllBands(source.bands);
    const Page few{source, bands, {{}, randomStrokes(capture.size, 24, 2, 4)}};
    const Page many{source, bands, {{}, randomStrokes(capture.size, 240, 2, 4)}};
    const auto compare = [&](const std::string& name, const std::function<void(const Page&)>& work) {
        const double withFew = typicalMilliseconds(3, [&] { work(few); });
        report("  " + name + ", 12 strokes a class", withFew, "ms");
        report("    120 against 12", typicalMilliseconds(3, [&] { work(many); }) / withFew, "x", 10);
    };
    fmt::print("Held-out scores, {:.0f} MP, {} bands\n", pixelCount(capture.size) / 1e6, bands.size());
    compare("every band", [](const Page& page) {
        Analysis analysis = analyse(page.bands, page.labelling.labels, {});
        addStatistics(analysis);
    });
    compare("sets of bands", [](const Page& page) { findBandSubsets(page, {}); });
    compare("a better band", [](const Page& page) { findBetterBands(page, {}); });
    compare("the forest", [](const Page& page) {
        if (!heldOutOfForest(BandStack(page.bands), page.labelling.labels)) {
            throw std::runtime_error("the strokes give no held-out score");
        }
    });
}

} // namespace npc::bench
