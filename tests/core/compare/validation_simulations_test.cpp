#include "core/analysis/strokes.hpp"
#include "core/bands/derive.hpp"
#include "core/cache/band_loading.hpp"
#include "core/compare/band_subsets.hpp"
#include "core/compare/better_bands.hpp"
#include "core/compare/page_statistics.hpp"
#include "core/learn/forest_score.hpp"
#include "core/survey/survey.hpp"
#include "tests/support/hand.hpp"
#include "tests/support/pages.hpp"
#include "tests/support/simulation.hpp"

#include <fmt/core.h>
#include <opencv2/imgproc.hpp>

namespace npc::test {
namespace {

/// Straight strokes of 150 to 300 pixels, of two classes in turn, at random places on `ground` and cut to it.
LabelMap strokesAtRandom(const cv::Mat1b& ground, int ofEachClass, cv::RNG& random) {
    std::vector<cv::Point> places;
    cv::findNonZero(ground, places);
    cv::Mat1b ids = cv::Mat1b::zeros(ground.size());
    for (int stroke = 0; stroke < 2 * ofEachClass; ++stroke) {
        const cv::Point middle = places[random(places.size())];
        const double heading = random.uniform(0.0, CV_PI);
        const cv::Point half =
            cv::Point2d(std::cos(heading), std::sin(heading)) * random.uniform(75.0, 150.0);
        cv::line(ids, middle - half, middle + half, 1 + stroke % 2, 7);
    }
    return LabelMap::fromImage(ids & ground);
}

struct RealPage {
    std::vector<BandPtr> bands;
    cv::Mat1b truth;
};

void forEachRealPage(const std::function<void(const RealPage&)>& visit) {
    for (const std::string& name : listing(*testData() / "pages")) {
        const Path folder = *testData() / "pages" / name;
        const PageSource page = proposedPage(surveyInputs({folder / "bands"}));
        visit({loadAllBands(page.bands), labelsFor(page, folder / "truth.png").region({{}, page.size()})});
    }
}

double excludesZero(const std::optional<HeldOut>& heldOut) {
    return heldOut && heldOut->low > 0 ? 1 : 0;
}

TEST(Simulation, StrokesAtRandomOnOneBackgroundSeldomShowAContrast) {
    SKIP_WITHOUT_TEST_DATA();
    cv::RNG random(inFull() ? 1003 : 3);
    struct Outcomes {
        Mean figures;
        Mean ofBestBand;
        Mean ofChoice;
        Mean ofForest;
    };
    std::map<int, Outcomes> byCount;
    forEachRealPage([&](const RealPage& page) {
        for (const int count : {1, 3, 6, 12}) {
            for (int trial = 0; trial < (inFull() ? 40 : 6); ++trial) {
                const LabelMap labels = strokesAtRandom(page.truth == 2, count, random);
                const Analysis analysis = studied(page.bands, labels);
                const auto& best = analysis.statistics[analysis.ranking.front()].heldOut;
                byCount[count].figures.add(best ? 1 : 0);
                byCount[count].ofBestBand.add(excludesZero(best));
                byCount[count].ofChoice.add(excludesZero(analysis.heldOutOfChoice()));
                if (trial < (inFull() ? 6 : 1)) {
                    byCount[count].ofForest.add(excludesZero(heldOutOfForest(BandStack(page.bands), labels)));
                }
            }
        }
    });
    for (const auto& [count, found] : byCount) {
        fmt::print("{:2} strokes a class: a figure in {:.3f}; 0 excluded by the best band {:.3f}, the choice "
                   "{:.3f}, the forest {:.3f}\n",
                   count, found.figures.value(), found.ofBestBand.value(), found.ofChoice.value(),
                   found.ofForest.value());
        EXPECT_LE(std::max({found.ofBestBand.value(), found.ofChoice.value(), found.ofForest.value()}), 0.1)
            << count;
    }
    EXPECT_GT(byCount[12].figures.value(), 0.8);
}

TEST(Simulation, TheIntervalFromTwelveStrokesCoversTheNpcOfMany) {
    SKIP_WITHOUT_TEST_DATA();
    Mean covered;
    Mean width;
    forEachRealPage([&](const RealPage& page) {
        const Analysis many = analyse(
            page.bands, LabelMap::fromImage(strokesByHand(page.truth, ordinaryHand, 999, {1}, 150)), {});
        for (int trial = 1; trial <= (inFull() ? 30 : 4); ++trial) {
            const Analysis few = studied(
                page.bands,
                LabelMap::fromImage(strokesByHand(page.truth, ordinaryHand, trial + (inFull() ? 100 : 0))));
            const HeldOut* heldOut = few.heldOut(few.ranking.front());
            const double npc = many.scores[few.ranking.front()]->npc.value();
            covered.add(heldOut != nullptr && heldOut->low <= npc && npc <= heldOut->high ? 1 : 0);
            width.add(heldOut != nullptr ? heldOut->high - heldOut->low : 1);
        }
    });
    fmt::print("Covered {:.3f}, at a mean width of {:.3f}\n", covered.value(), width.value());
    EXPECT_GE(covered.value(), 0.9);
}

using SimulationOnNoise = InFolder;

TEST_F(SimulationOnNoise, ChoosingAmongManyBandsFindsNothing) {
    const cv::Size size(800, 600);
    for (int band = 0; band < 16; ++band) {
        cv::Mat values;
        cv::GaussianBlur(noise(size, CV_32F, 0, 1000, band + 1), values, {}, 12);
        write(fmt::format("bands/{}.tif", band), values);
    }
    const PageSource source = proposedPage(surveyInputs({path("bands")}));
    Page page{source, loadAllBands(source.bands)};
    cv::RNG random(inFull() ? 1004 : 4);
    std::map<std::string, Mean> scores;
    Mean announced;
    for (int trial = 0; trial < (inFull() ? 40 : 4); ++trial) {
        page.labelling.labels = strokesAtRandom(cv::Mat1b(size, 255), trial % 2 == 0 ? 6 : 12, random);
        if (!findStrokes(page.labelling.labels).sampling.sufficient()) {
            continue;
        }
        const SubsetAnswer subsets = findBandSubsets(page, {});
        EXPECT_EQ(subsets.enough(), nullptr);
        std::ranges::for_each(subsets.best, [&](const BandSubset& one) { scores["subsets"].add(one.npc); });
        const BetterBands better = findBetterBands(page, {});
        announced.add(better.gain.value().isShown() ? 1 : 0);
        for (int band = 16; band < std::ssize(better.page.bands); ++band) {
            scores[better.page.source.bands[band].derivation->recipe.kindName()].add(
                better.analysis.heldOut(band)->npc);
        }
    }
    for (const char* kind : {"subsets", "best", "ratio"}) {
        fmt::print("{}: {:.3f}; ", kind, scores[kind].value());
        EXPECT_LT(scores[kind].value(), 0.2) << kind;
    }
    fmt::print("a gain announced in {:.3f} of {}\n", announced.value(), announced.count);
    EXPECT_LE(announced.value(), 0.1);
}

} // namespace
} // namespace npc::test
