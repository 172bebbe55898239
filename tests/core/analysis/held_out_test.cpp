#include "core/analysis/advice.hpp"
#include "core/view/doubt.hpp"
#include "core/view/overlay_style.hpp"
#include "tests/support/simulation.hpp"

#include <fmt/core.h>
#include <opencv2/imgproc.hpp>

namespace npc::test {
namespace {

/// Thirty patches of 8 x 8 for each id, each centred on a random pixel of its region and cut to it.
LabelMap patchesIn(const std::map<ClassId, cv::Mat>& regions, cv::RNG& random) {
    cv::Mat ids = cv::Mat::zeros(regions.begin()->second.size(), CV_8U);
    for (const auto& [id, region] : regions) {
        for (int placed = 0; placed < 30;) {
            const cv::Point centre(random.uniform(0, ids.cols), random.uniform(0, ids.rows));
            if (region.at<std::uint8_t>(centre) != 0) {
                const cv::Rect patch = cv::Rect(centre.x - 4, centre.y - 4, 8, 8) & cv::Rect({}, ids.size());
                ids(patch).setTo(id, region(patch));
                ++placed;
            }
        }
    }
    return LabelMap::fromImage(ids);
}

/// Noise with blotches, so that neighbouring pixels are alike as they are on parchment.
cv::Mat blotchy(int depth, int seed) {
    cv::Mat coarse = noise({40, 40}, CV_32F, -1, 1, seed);
    cv::resize(coarse, coarse, {640, 640}, 0, 0, cv::INTER_CUBIC);
    cv::Mat values;
    cv::Mat(coarse + noise(coarse.size(), CV_32F, -0.5, 0.5, seed + 1) + 3)
        .convertTo(values, depth, depth == CV_8U ? 40 : 10000);
    return values;
}

TEST(Simulation, TheChanceLevelIsTheNpcOfClassesThatDoNotDiffer) {
    for (const int depth : {CV_8U, CV_16U}) {
        cv::RNG random(inFull() ? 1001 : 1);
        Mean plain;
        Mean heldOut;
        Mean chance;
        for (int trial = 0; trial < (inFull() ? 1000 : 60); ++trial) {
            const cv::Mat values = blotchy(depth, static_cast<int>(random.next() >> 2));
            const cv::Mat everywhere = cv::Mat::ones(values.size(), CV_8U);
            const Analysis analysis =
                studied({Band::fromImage(values)}, patchesIn({{1, everywhere}, {2, everywhere}}, random));
            plain.add(*analysis.scores[0]->npc);
            heldOut.add(analysis.heldOut(0)->npc);
            chance.add(analysis.heldOut(0)->chance);
        }
        fmt::print("{} bits: NPC {:.3f}, held out {:.3f}, chance level {:.3f}\n", depth == CV_8U ? 8 : 16,
                   plain.value(), heldOut.value(), chance.value());
        EXPECT_LT(heldOut.value(), plain.value() / 2);
        EXPECT_GT(plain.value(), 0.15);
        EXPECT_NEAR(chance.value(), plain.value(), 0.025);
    }
}

TEST(Simulation, TheSmoothedNpcOfTwoGaussiansConvergesOnTheClosedForm) {
    const double exact = std::erf(1.0 / 2 / std::sqrt(2.0));
    Method smooth;
    smooth.smooth = true;
    double lastError = 1;
    for (const int pixels : {200, 5000, 200000}) {
        Mean error;
        Mean plainError;
        for (int trial = 0; trial < (inFull() ? 100 : 10); ++trial) {
            cv::Mat ids(pixels / 100, 200, CV_8U, 1);
            ids.colRange(100, 200) = 2;
            const BandPtr band = Band::fromImage(cv::Mat_<float>(bandOver(ids, 100, trial + 1)) +
                                                 noise(ids.size(), CV_32F, 0, 1, trial + 500));
            error.add(std::abs(*analyse({band}, LabelMap::fromImage(ids), smooth).scores[0]->npc - exact));
            plainError.add(std::abs(*analyse({band}, LabelMap::fromImage(ids), {}).scores[0]->npc - exact));
        }
        fmt::print("{} pixels a class: mean error {:.4f}, unsmoothed {:.4f}\n", pixels, error.value(),
                   plainError.value());
        EXPECT_LT(error.value(), lastError / 2);
        EXPECT_TRUE(pixels > 200 || error.value() < plainError.value() / 3);
        lastError = error.value();
    }
    EXPECT_LT(lastError, 0.003);
}

class HeldOutScores : public testing::Test {
protected:
    LabelMap patches(int seed = 1) const {
        cv::RNG random(seed);
        return patchesIn({{1, truth == 1}, {2, truth == 2}, {3, truth == 3}}, random);
    }

    static std::string adviceFor(const std::vector<BandPtr>& bands, const LabelMap& labels) {
        const std::vector sources(bands.size(), BandSource{nullptr, 0, "the band", {}});
        return testing::PrintToString(adviceOn(studied(bands, labels), ClassList::forNewPage(), sources));
    }

    cv::Mat truth = stripes({900, 600});
    BandPtr good = Band::fromImage(bandOver(truth, 400, 1));
};

TEST_F(HeldOutScores, ShowEqualBandsAsATie) {
    const Analysis analysis = studied({Band::fromImage(bandOver(truth, 100, 2)), good, good}, patches());
    EXPECT_EQ(analysis.heldOut(0)->probabilityBest, 0);
    EXPECT_EQ(analysis.heldOut(1)->probabilityBest, 0.5);
    EXPECT_THAT(bandsTiedForBest(analysis), ElementsAre(1, 2));
    EXPECT_NEAR(analysis.heldOut(1)->npc, 0.9545, 0.015);
    EXPECT_NEAR(analysis.statistics[1].spreads[2].mean, 2200, 10);
    EXPECT_NEAR(analysis.statistics[1].spreads[2].deviation, 100, 6);
}

TEST_F(HeldOutScores, FollowThePairAndCanRank) {
    // Each place has a value of its own: a perfect score that means nothing.
    cv::Mat memorable;
    cv::resize(noise({45, 30}, CV_16U, 0, 65536), memorable, truth.size(), 0, 0, cv::INTER_NEAREST);
    Method method;
    method.bins.exact = true;
    const std::vector bands{Band::fromImage(memorable), Band::fromImage(bandOver(truth, 200, 1))};
    EXPECT_EQ(studied(bands, patches(), method).bestBand(), 0);
    EXPECT_GT(studied(bands, patches(), method).heldOut(0)->chance, 0.8);
    method.rankByHeldOut = true;
    EXPECT_EQ(studied(bands, patches(), method).bestBand(), 1);
    method.pair = {1, 3};
    EXPECT_NEAR(studied(bands, patches(), method).heldOut(1)->npc, 0.9545, 0.02);
}

TEST_F(HeldOutScores, DoNotSmoothAwayAContrastBetweenNeighbouringValues) {
    const cv::Mat interleaved = noise(truth.size(), CV_8U, 0, 60) * 3 + truth;
    EXPECT_GT(studied({Band::fromImage(interleaved)}, patches()).heldOut(0)->npc, 0.99);
}

TEST_F(HeldOutScores, AreMissingForLabelsInOneSpotAndTheAdviceSaysSo) {
    cv::Mat ids = cv::Mat::zeros(truth.size(), CV_8U);
    ids({100, 100, 24, 24}) = 1;
    ids({400, 100, 5, 5}) = 2;
    EXPECT_EQ(studied({good}, LabelMap::fromImage(ids)).heldOut(0), nullptr);
    EXPECT_THAT(adviceFor({good}, LabelMap::fromImage(ids)),
                AllOf(HasSubstr("Too few labels of Bleed-through"),
                      HasSubstr("All of Ink is painted in one spot"),
                      HasSubstr("3 of Ink and 3 of Bleed-through")));
}

TEST_F(HeldOutScores, ComeWithAdviceOnlyWhereItApplies) {
    EXPECT_EQ(adviceFor({good}, patches()), "{}");
    EXPECT_THAT(adviceFor({Band::fromImage(bandOver(truth == 1, 3, 1))}, patches()),
                HasSubstr("Bleed-through and Background overlap on every band"));
    EXPECT_THAT(adviceFor({good, Band::fromImage(truth * 0)}, patches()), HasSubstr("Constant"));
    EXPECT_THAT(adviceFor({Band::fromImage(cv::min(bandOver(truth, 400, 1), 2200))}, patches()),
                HasSubstr("Clipped"));
    EXPECT_THAT(adviceFor({Band::fromImage(cv::max(bandOver(truth, 400, 1), 1850))}, patches()),
                HasSubstr("Clipped"));
    // One class that is all black, as a backdrop is, loses nothing.
    EXPECT_THAT(adviceFor({Band::fromImage(bandOver(truth, 400, 1).setTo(0, truth == 3))}, patches()),
                Not(HasSubstr("Clipped")));
}

TEST_F(HeldOutScores, DoubtAndContradictionsPointAtTheRightPlaces) {
    const cv::Mat values = (cv::Mat_<std::uint8_t>(1, 6) << 1, 2, 2, 3, 4, 4);
    const cv::Mat ids = (cv::Mat_<std::uint8_t>(1, 6) << 1, 1, 2, 0, 2, 2);
    EXPECT_THAT(doubtTable(*analyse({Band::fromImage(values)}, LabelMap::fromImage(ids), {}).scores[0]),
                ElementsAre(noClass, doubt::closeCall, doubt::unseen, noClass));

    cv::Mat strokes = patches().region({{0, 0}, truth.size()});
    strokes({700, 300, 12, 12}) = 1;
    const LabelMap labels = LabelMap::fromImage(strokes);
    const auto worst = contradictedStrokes(
        labels, segmentByBand(good, *analyse({good}, labels, {}).scores[0], Unseen::Nearest));
    EXPECT_EQ(worst.at(0).bounds, cv::Rect(700, 300, 12, 12));
}

} // namespace
} // namespace npc::test
