#include "core/analysis/specks.hpp"
#include "core/io/survey.hpp"
#include "core/project/open_project.hpp"
#include "core/separate/band_subsets.hpp"
#include "core/separate/derived_band.hpp"
#include "core/separate/page_bands.hpp"
#include "core/separate/preparation.hpp"
#include "tests/support/fixtures.hpp"

#include <fmt/core.h>
#include <opencv2/imgproc.hpp>

namespace npc::test {
namespace {

class Derived : public InFolder {
protected:
    Derived() {
        for (int i = 0; i < 60; ++i) {
            const cv::Rect patch(20 + i % 10 * 58, 20 + i / 10 * 60, 10, 10);
            truth(patch).copyTo(strokes(patch));
        }
        labels = LabelMap::fromImage(strokes);
    }

    LoadedPage pageOf(const std::vector<cv::Mat>& bands, const std::string& place = "bands") const {
        for (std::size_t i = 0; i < bands.size(); ++i) {
            write(fmt::format("{}/b_{}nm.tif", place, 400 + 10 * i), bands[i]);
        }
        const PageSource page = proposedPage(surveyInputs({path(place)}));
        return {page, loadPageBands(page.bands)};
    }

    Analysis studied(const LoadedPage& loaded) const {
        Analysis analysis = analyse(loaded.bands, labels, {});
        studyPage(analysis, loaded.page);
        return analysis;
    }

    /// Smooth and strong, like stains or uneven light.
    cv::Mat clouds(double low, double high, int seed) const {
        cv::Mat values;
        cv::resize(noise({5, 4}, CV_32F, low, high, seed), values, truth.size(), 0, 0, cv::INTER_CUBIC);
        return values;
    }

    /// Two bands under the same heavy stain, in only one of which the classes differ; and one of noise.
    LoadedPage stainedPage() const {
        const cv::Mat stain = noise(truth.size(), CV_32F, 0, 6000, 9);
        return pageOf({cv::Mat_<float>(bandOver(truth, 600, 1)) + stain,
                       cv::Mat_<float>(bandOver(truth, 0, 2)) + stain, bandOver(truth, 0, 3)});
    }

    static cv::Mat whole(const BandPtr& band) { return band->region({{0, 0}, band->size()}); }

    cv::Mat truth = stripes({600, 380});
    cv::Mat strokes = cv::Mat::zeros(truth.size(), CV_8U);
    LabelMap labels;
};

TEST_F(Derived, EveryMixSeesThroughAStainThatBlindsTheBands) {
    const LoadedPage loaded = withDerivedBands(stainedPage(), derivableKinds, labels, {});
    const Analysis analysis = studied(loaded);
    EXPECT_LT(analysis.heldOut(0)->npc, 0.2);
    for (const char* name : {"difference:b_400nm-b_410nm", "pca:2", "mnf:1", "cva:1", "best"}) {
        EXPECT_GT(analysis.heldOut(loaded.page.indexOf(name))->npc, 0.93) << name;
    }
    EXPECT_GT(std::max(analysis.heldOut(loaded.page.indexOf("ica:1"))->npc,
                       analysis.heldOut(loaded.page.indexOf("ica:2"))->npc),
              0.93);
    EXPECT_THAT(recipeText(loaded.page.bands[loaded.page.indexOf("best")]),
                testing::ContainsRegex("[-+]0.7[0-9]* × b_400nm"));

    const BetterBands found = findBetterBands(stainedPage(), labels, {});
    EXPECT_EQ(found.loaded.bands.size(), 3U + 8);
    EXPECT_GT(found.analysis.heldOut(found.bestDerived)->npc, 0.93);
}

TEST_F(Derived, RatioAndFlattenRemoveUnevenLight) {
    const cv::Mat light = clouds(0.3, 1.7, 4);
    truth = 1 + (noise(truth.size(), CV_8U, 0, 10) == 0) / 255;
    labels = LabelMap::fromImage(truth);
    const LoadedPage loaded = withDerivedBands(
        pageOf({light.mul(cv::Mat_<float>(bandOver(truth, -1000, 1) + bandOver(truth * 0, 0, 5) * 0 + 2000 +
                                          bandOver(2 - truth, 800, 6))),
                light.mul(cv::Mat_<float>(bandOver(truth, 0, 2) + 2000))}),
        std::array{DerivedKind::Flatten, DerivedKind::Ratio}, labels, {});
    const Analysis analysis = analyse(loaded.bands, labels, {});
    EXPECT_LT(*analysis.scores[0]->npc, 0.5);
    EXPECT_GT(*analysis.scores[loaded.page.indexOf("flatten:b_400nm")]->npc, 0.9);
    EXPECT_GT(*analysis.scores[loaded.page.indexOf("ratio:b_400nm/b_410nm")]->npc, 0.9);
}

TEST_F(Derived, BestBeatsCvaWhereOutliersMisleadIt) {
    // A few wild pixels in the one band that separates make CVA distrust it.
    cv::Mat spiky = bandOver(truth, 700, 1);
    spiky.setTo(60000, noise(truth.size(), CV_8U, 0, 40) == 0);
    const LoadedPage loaded = withDerivedBands(pageOf({spiky, bandOver(truth, 100, 2)}),
                                               std::array{DerivedKind::Cva, DerivedKind::Best}, labels, {});
    const Analysis analysis = studied(loaded);
    EXPECT_GT(analysis.heldOut(loaded.page.indexOf("best"))->npc,
              analysis.heldOut(loaded.page.indexOf("cva:1"))->npc + 0.2);
}

TEST_F(Derived, FittedToPureNoiseScoreNothingHeldOut) {
    std::vector<cv::Mat> bands(30);
    std::ranges::generate(bands, [&, seed = 0]() mutable {
        cv::Mat blotches;
        cv::GaussianBlur(noise(truth.size(), CV_32F, 0, 1, ++seed), blotches, {}, 4);
        return blotches;
    });
    const LoadedPage loaded =
        withDerivedBands(pageOf(bands), std::array{DerivedKind::Cva, DerivedKind::Best}, labels, {});
    const Analysis analysis = studied(loaded);
    for (const char* name : {"cva:1", "best"}) {
        EXPECT_GT(*analysis.scores[loaded.page.indexOf(name)]->npc, 0.3) << name;
        EXPECT_LT(analysis.heldOut(loaded.page.indexOf(name))->npc, 0.1) << name;
    }
}

TEST_F(Derived, ConstantDuplicateAndEmptyBandsBreakNothing) {
    const cv::Mat good = bandOver(truth, 600, 1);
    const LoadedPage loaded = withDerivedBands(
        pageOf({good, good, truth * 0, cv::Mat(truth.size(), CV_32F, NAN)}), derivableKinds, labels, {});
    const Analysis analysis = studied(loaded);
    for (const char* name : {"pca:1", "mnf:1", "ica:1", "cva:1", "best"}) {
        EXPECT_GT(analysis.scores[loaded.page.indexOf(name)]->npc, 0.99) << name;
    }
    const LoadedPage blank = pageOf({truth * 0, truth * 0 + 5}, "blank");
    EXPECT_EQ(findBetterBands(blank, labels, {}).analysis.scores.back()->npc, 0.0);
    EXPECT_EQ(findBandSubsets(blank, labels, {}).allBands, 0);
    EXPECT_EQ(shiftsText(blank.page, measureShifts(blank), 0.1), "");
}

TEST_F(Derived, TilesEqualTheFormulaOnTheWholePageAndHaveNoSeams) {
    const LoadedPage loaded = withDerivedBands(stainedPage(), std::array{DerivedKind::Cva}, labels, {});
    const Recipe& recipe = loaded.page.bands[3].derivation->recipe;
    cv::Mat expected = cv::Mat::zeros(truth.size(), CV_64F);
    for (int i = 0; i < 3; ++i) {
        expected += cv::Mat_<double>(whole(loaded.bands[i])) * recipe.weights[i];
    }
    EXPECT_TRUE(samePixels(whole(loaded.bands[3]), expected, 0.002));

    const BandPtr flat = deriveBand({DerivedKind::Flatten, 0, {}, 0, 20}, {Band::fromImage(clouds(1, 2, 3))});
    const cv::Mat values = whole(flat);
    const auto stepAt = [&](int x) { return cv::norm(values.col(x), values.col(x - 1), cv::NORM_INF); };
    EXPECT_LT(stepAt(256), 1.5 * std::max(stepAt(254), stepAt(258)));
    EXPECT_EQ(flat->region({64, 50, 1, 1}, 2).at<float>(0), values.at<float>(200, 256));

    const cv::Mat ids = noise(truth.size(), CV_8U, 1, 4);
    const Segmentation cleaned = withoutSpecks([&](cv::Rect area) { return ids(area); }, ids.size(), 6);
    const cv::Mat untiled = cleaned({{0, 0}, ids.size()});
    EXPECT_GT(cv::countNonZero(untiled != ids), 1000);
    EXPECT_TRUE(samePixels(cleaned({256, 100, 256, 256}), untiled({256, 100, 256, 256})));
}

TEST_F(Derived, TwoBandsAreEnoughWhereTwoCarryEverything) {
    const SubsetAnswer answer = findBandSubsets(stainedPage(), labels, {});
    ASSERT_NE(answer.enough(), nullptr);
    EXPECT_THAT(answer.enough()->bands, ElementsAre(0, 1));
    EXPECT_LT(answer.best[0].npc, 0.25);
}

TEST_F(Derived, KnownShiftsAreRecoveredAndTakenOut) {
    cv::Mat writing(900, 1300, CV_32F, 200);
    cv::RNG random(1);
    for (int i = 0; i < 1500; ++i) {
        const cv::Point start(random.uniform(0, 1300), random.uniform(0, 900));
        cv::line(writing, start, start + cv::Point(random.uniform(-20, 20), random.uniform(-20, 20)), 60, 3);
    }
    cv::GaussianBlur(writing, writing, {}, 1);
    const std::vector<cv::Point2d> known{{0, 0}, {0, 0}, {0, 0}, {2.4, -1.3}, {-17.5, 9.75}, {0.5, 0.5}};
    std::vector<cv::Mat> bands(known.size());
    for (std::size_t i = 0; i < known.size(); ++i) {
        cv::warpAffine(writing, bands[i], cv::Matx23d(1, 0, known[i].x, 0, 1, known[i].y), writing.size(),
                       cv::INTER_CUBIC, cv::BORDER_REFLECT);
        bands[i] = (i == 3 ? cv::Mat(300 - bands[i] / 2) : bands[i]) +
                   noise(writing.size(), CV_32F, 0, 10, static_cast<int>(i) + 1);
    }
    const LoadedPage loaded = pageOf(bands);
    const auto shifts = measureShifts(loaded);
    const PageSource page = registered(loaded.page, shifts);
    const auto left = measureShifts({page, loadPageBands(page.bands)});
    for (std::size_t i = 0; i < known.size(); ++i) {
        EXPECT_LT(cv::norm(shifts[i].value() - known[i]), 0.25) << i;
        EXPECT_LT(cv::norm(left[i].value()), 0.25) << i;
    }
}

TEST_F(Derived, FlatsAndDarksAreUndoneAndAllOfItIsKeptInTheProject) {
    const cv::Mat scene = cv::Mat_<float>(bandOver(truth, 600, 1));
    const cv::Mat dark = noise(truth.size(), CV_32F, 50, 500);
    const std::array lights{clouds(0.5, 1.5, 1), clouds(0.5, 1.5, 2)};
    const LoadedPage raw = pageOf({scene.mul(lights[0]) + dark, scene.mul(lights[1]) + dark});
    write("flats/flat_410nm.tif", lights[1] * 3000 + dark);
    write("flats/flat_400nm.tif", lights[0] * 3000 + dark);
    const PageSource page = withCalibration(raw.page, path("flats"), write("dark.tif", dark));
    const LoadedPage loaded = withDerivedBands(
        {page, loadPageBands(page.bands)}, std::array{DerivedKind::Flatten, DerivedKind::Best}, labels, {});
    EXPECT_TRUE(samePixels(whole(loaded.bands[1]), scene * cv::mean(lights[1])[0], 0.05));

    Project project;
    project.setPage(loaded.page);
    project.labelling = {ClassList::forNewPage(), labels};
    ProjectWriter(path("page.npc")).save(project);
    const std::vector<BandPtr> again = loadPageBands(OpenProject(path("page.npc")).located.page.bands);
    ASSERT_EQ(again.size(), 5U);
    for (std::size_t i = 0; i < again.size(); ++i) {
        EXPECT_TRUE(samePixels(whole(again[i]), whole(loaded.bands[i])));
    }
}

} // namespace
} // namespace npc::test
