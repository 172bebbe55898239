#include "core/analysis/strokes.hpp"
#include "core/analysis/validation.hpp"
#include "tests/support/fixtures.hpp"

#include <opencv2/imgproc.hpp>

namespace npc::test {
namespace {

int strokesIn(const cv::Mat& ids) {
    return static_cast<int>(findStrokes(LabelMap::fromImage(ids)).sampling.strokes.size());
}

TEST(Strokes, ALineIsOneHoweverLongOrBrokenAndOnlyDenseLabelsAreCut) {
    cv::Mat1b ids = cv::Mat1b::zeros(900, 1200);
    cv::line(ids, {10, 10}, {1190, 600}, 1, 9);
    ids.colRange(400, 407) = 0;
    EXPECT_EQ(strokesIn(ids), 1);
    ids({100, 700, 100, 100}) = 1;
    EXPECT_EQ(strokesIn(ids), 2);
    EXPECT_EQ(strokesIn(cv::Mat1b(960, 1152, 1)), 5 * 6);
}

TEST(Strokes, NothingNearATestedStrokeIsLearntFrom) {
    cv::RNG random(1);
    cv::Mat1b ids = cv::Mat1b::zeros(250, 250);
    for (int stroke = 0; stroke < 24; ++stroke) {
        const cv::Point start(random.uniform(0, 250), random.uniform(0, 250));
        cv::line(ids, start, start + cv::Point(random.uniform(-30, 30), random.uniform(-30, 30)),
                 1 + stroke % 2, 3);
    }
    const Sampling sampling = findStrokes(LabelMap::fromImage(ids)).sampling;
    std::vector<cv::Point> inLabelOrder;
    cv::findNonZero(ids, inLabelOrder);
    const Tally tally = crossValidate(sampling, {}, [&](const Fold& fold) {
        cv::Mat1b untested(ids.size(), 255);
        cv::Mat1b learnt = cv::Mat1b::zeros(ids.size());
        auto pixel = inLabelOrder.begin();
        for (const Sampling::Piece& piece : sampling.pieces) {
            for (const cv::Point at : std::span(std::exchange(pixel, pixel + piece.length), piece.length)) {
                untested(at) = fold.tests(piece.patch) ? 0 : 255;
                learnt(at) = fold.learns(piece.patch) ? 255 : 0;
            }
            if (fold.tests(piece.patch)) {
                fold.record(piece.patch, piece.length, 0);
            }
        }
        cv::Mat distances;
        cv::distanceTransform(untested, distances, cv::DIST_C, 3);
        EXPECT_GT(cv::countNonZero(learnt), 0);
        EXPECT_EQ(cv::countNonZero(learnt & (distances <= 16)), 0);
    });
    for (std::size_t stroke = 0; stroke < sampling.strokes.size(); ++stroke) {
        EXPECT_EQ(tally.tested[stroke], sampling.strokes[stroke].pixels);
    }
}

/// Two classes of five equal strokes, which go wrong in these shares.
class FiveStrokes : public testing::Test {
protected:
    FiveStrokes() {
        sampling.classes = {1, 2};
        for (int stroke = 0; stroke < 10; ++stroke) {
            sampling.strokes.push_back({stroke / 5, 20, 100});
        }
        sampling.draw();
    }

    Tally tallyOf(const std::vector<double>& errors) const {
        Tally tally(sampling);
        tally.tested.assign(10, 1);
        tally.wrong = errors;
        return tally;
    }

    Sampling sampling;
};

TEST_F(FiveStrokes, GiveWilsonIntervalsAddedInSquares) {
    const HeldOut heldOut =
        estimateHeldOut(sampling, tallyOf({0, 0.1, 0.2, 0.3, 0.4, 0, 0, 0, 0, 0})).value();
    EXPECT_NEAR(heldOut.npc, 0.8, 1e-12);
    EXPECT_NEAR(heldOut.low, 0.5459, 0.0005);
    EXPECT_NEAR(heldOut.high, 0.9274, 0.0005);
}

TEST_F(FiveStrokes, ShowAGainOnlyWhereItHoldsStrokeForStroke) {
    const Tally before = tallyOf({0.1, 0.5, 0.2, 0.9, 0.4, 0, 0, 0, 0, 0});
    EXPECT_TRUE(
        estimateGain(sampling, tallyOf({0.07, 0.48, 0.17, 0.86, 0.37, 0, 0, 0, 0, 0}), before)->isShown());
    const Gain fromOneStroke =
        estimateGain(sampling, tallyOf({0.1, 0.5, 0.2, 0, 0.4, 0, 0, 0, 0, 0}), before).value();
    EXPECT_NEAR(fromOneStroke.npc, 0.18, 1e-12);
    EXPECT_FALSE(fromOneStroke.isShown());
}

TEST_F(FiveStrokes, AChoiceGoesByMeritNotByTheTestedStrokes) {
    Tally lucky = tallyOf(std::vector(10, 0.0));
    Tally promising = tallyOf(std::vector(10, 0.5));
    promising.merit = {1, 1, 1, 1, -1};
    EXPECT_NEAR(
        estimateHeldOut(sampling, chooseInFolds(sampling, std::array<const Tally*, 2>{&lucky, &promising}))
            ->npc,
        0.2, 1e-12);
}

} // namespace
} // namespace npc::test
