#include "core/bands/derived_band.hpp"
#include "core/compare/band_subsets.hpp"
#include "core/compare/better_bands.hpp"
#include "core/corrections/band_registration.hpp"
#include "tests/core/bands/derived_fixture.hpp"

namespace npc::test {
namespace {

TEST_F(Derived, EveryMixSeesThroughAStainThatBlindsTheBands) {
    const Page loaded = withDerivedBands(stainedPage(), derivableKinds, {});
    const Analysis analysis = studied(loaded);
    EXPECT_LT(analysis.heldOut(0)->npc, 0.2);
    for (const char* name : {"difference:b_400nm-b_410nm", "pca:2", "mnf:1", "cva:1", "best"}) {
        EXPECT_GT(analysis.heldOut(loaded.source.indexOf(name))->npc, 0.93) << name;
    }
    EXPECT_GT(std::max(analysis.heldOut(loaded.source.indexOf("ica:1"))->npc,
                       analysis.heldOut(loaded.source.indexOf("ica:2"))->npc),
              0.93);
    EXPECT_THAT(recipeText(loaded.source.bands[loaded.source.indexOf("best")]),
                testing::ContainsRegex("[-+]0.7[0-9]* × b_400nm"));

    const BetterBands found = findBetterBands(stainedPage(), {});
    EXPECT_EQ(found.page.bands.size(), 3U + 8);
    EXPECT_GT(found.analysis.heldOut(found.bestDerived)->npc, 0.93);
}

TEST_F(Derived, AMixKeepsTheDarkerClassDark) {
    // To cancel the stain, the second band needs twice the weight of the first, and the other sign.
    const cv::Mat stain = noise(truth.size(), CV_32F, 0, 6000, 9);
    const Page loaded = withDerivedBands(pageOf({cv::Mat_<float>(bandOver(truth, 600, 1)) + stain,
                                                 cv::Mat_<float>(bandOver(truth, 0, 2)) + stain / 2}),
                                         std::array{DerivedKind::Cva, DerivedKind::Best}, {});
    const Analysis analysis = studied(loaded);
    for (const char* name : {"b_400nm", "cva:1", "best"}) {
        const auto& spreads = analysis.statistics[loaded.source.indexOf(name)].spreads;
        EXPECT_LT(spreads[0].mean, spreads[1].mean) << name;
    }
}

TEST_F(Derived, RatioAndFlattenRemoveUnevenLight) {
    const cv::Mat light = clouds(0.3, 1.7, 4);
    truth = 1 + (noise(truth.size(), CV_8U, 0, 10) == 0) / 255;
    labels = LabelMap::fromImage(truth);
    const Page loaded = withDerivedBands(
        pageOf({light.mul(cv::Mat_<float>(bandOver(truth, -1000, 1) + 2000 + bandOver(2 - truth, 800, 6))),
                light.mul(cv::Mat_<float>(bandOver(truth, 0, 2) + 2000))}),
        std::array{DerivedKind::Flatten, DerivedKind::Ratio}, {});
    const Analysis analysis = analyse(loaded.bands, labels, {});
    EXPECT_LT(*analysis.scores[0]->npc, 0.5);
    EXPECT_GT(*analysis.scores[loaded.source.indexOf("flatten:b_400nm")]->npc, 0.9);
    EXPECT_GT(*analysis.scores[loaded.source.indexOf("ratio:b_400nm/b_410nm")]->npc, 0.9);
}

TEST_F(Derived, BestBeatsCvaWhereOutliersMisleadIt) {
    // A few wild pixels in the one band that separates make CVA distrust it.
    cv::Mat spiky = bandOver(truth, 700, 1);
    spiky.setTo(60000, noise(truth.size(), CV_8U, 0, 40) == 0);
    const Page loaded = withDerivedBands(pageOf({spiky, bandOver(truth, 100, 2)}),
                                         std::array{DerivedKind::Cva, DerivedKind::Best}, {});
    const Analysis analysis = studied(loaded);
    EXPECT_GT(analysis.heldOut(loaded.source.indexOf("best"))->npc,
              analysis.heldOut(loaded.source.indexOf("cva:1"))->npc + 0.2);
}

TEST_F(Derived, FittedToPureNoiseScoreNothingHeldOut) {
    std::vector<cv::Mat> bands(30);
    std::ranges::generate(bands, [&, seed = 0]() mutable {
        cv::Mat blotches;
        cv::GaussianBlur(noise(truth.size(), CV_32F, 0, 1, ++seed), blotches, {}, 4);
        return blotches;
    });
    const Page loaded = withDerivedBands(pageOf(bands), std::array{DerivedKind::Cva, DerivedKind::Best}, {});
    const Analysis analysis = studied(loaded);
    for (const char* name : {"cva:1", "best"}) {
        EXPECT_GT(*analysis.scores[loaded.source.indexOf(name)]->npc, 0.3) << name;
        EXPECT_LT(analysis.heldOut(loaded.source.indexOf(name))->npc, 0.2) << name;
        EXPECT_EQ(analysis.heldOut(loaded.source.indexOf(name))->low, 0) << name;
    }
}

TEST_F(Derived, AnOldFitIsNotCreditedWithTheScoreOfANewOne) {
    const cv::Mat across = stripes({380, 600}).t();
    const cv::Mat stain = noise(truth.size(), CV_32F, 0, 6000, 9);
    const Page loaded = withDerivedBands(pageOf({cv::Mat_<float>(bandOver(truth, 600, 1)) + stain,
                                                 cv::Mat_<float>(bandOver(truth, 0, 2)) + stain,
                                                 cv::Mat_<float>(bandOver(across, 600, 3)) + stain}),
                                         std::array{DerivedKind::Best}, {});
    EXPECT_GT(studied(loaded).heldOut(3)->npc, 0.9);
    labels = LabelMap::fromImage(across & (strokes != 0));
    EXPECT_LT(studied(loaded).heldOut(3)->npc, 0.3);
}

TEST_F(Derived, ASecondVariateHasAHeldOutScoreForAPair) {
    const Page loaded = withDerivedBands(
        pageOf({bandOver((truth == 3) / 255, 5000, 1), bandOver((truth == 1) / 255, 900, 2)}),
        std::array{DerivedKind::Cva}, {});
    Method method;
    method.pair = {1, 2};
    Analysis analysis = analyse(loaded.bands, labels, method);
    addPageStatistics(analysis, loaded.source);
    EXPECT_GT(analysis.heldOut(loaded.source.indexOf("cva:2"))->npc, 0.9);
}

TEST_F(Derived, ConstantDuplicateAndEmptyBandsBreakNothing) {
    const cv::Mat good = bandOver(truth, 600, 1);
    const Page loaded = withDerivedBands(pageOf({good, good, truth * 0, cv::Mat(truth.size(), CV_32F, NAN)}),
                                         derivableKinds, {});
    const Analysis analysis = studied(loaded);
    for (const char* name : {"pca:1", "mnf:1", "ica:1", "cva:1", "best"}) {
        EXPECT_GT(analysis.scores[loaded.source.indexOf(name)]->npc, 0.99) << name;
    }
    const Page blank = pageOf({truth * 0, truth * 0 + 5}, "blank");
    EXPECT_EQ(findBetterBands(blank, {}).analysis.scores.back()->npc, 0.0);
    EXPECT_EQ(findBandSubsets(blank, {}).allBands, 0);
    EXPECT_THAT(registerBands(blank).done, IsEmpty());
    EXPECT_EQ(shiftsToWarnOf(blank), "");
}

TEST_F(Derived, TilesEqualTheFormulaOnTheWholePageAndHaveNoSeams) {
    const Page loaded = withDerivedBands(stainedPage(), std::array{DerivedKind::Cva}, {});
    const Recipe& recipe = loaded.source.bands[3].derivation->recipe;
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
}

TEST_F(Derived, SetsOfBandsAreNotComparedWithoutOneOfTheClasses) {
    cv::Mat1f holed(bandOver(truth, 600, 1));
    holed.setTo(NAN, truth == 2);
    const Page loaded = pageOf({holed, bandOver(truth, 600, 2)});
    EXPECT_THAT(errorOf([&] { findBandSubsets(loaded, {}); }),
                HasSubstr("class 2 lies on pixels that lack data"));
}

TEST_F(Derived, TwoBandsAreEnoughWhereTwoCarryEverything) {
    const SubsetAnswer answer = findBandSubsets(stainedPage(), {});
    ASSERT_NE(answer.enough(), nullptr);
    EXPECT_THAT(answer.enough()->bands, ElementsAre(0, 1));
    EXPECT_LT(answer.best[0].npc, 0.25);
}

} // namespace
} // namespace npc::test
