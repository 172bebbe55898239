#include "core/analysis/segmenter.hpp"
#include "tests/support/fixtures.hpp"

namespace npc::test {
namespace {

template <typename Value>
cv::Mat row(const std::vector<Value>& values) {
    return cv::Mat(values, true).reshape(1, 1);
}

BandScore scoreOf(const cv::Mat& values, const std::vector<ClassId>& ids, const BinSettings& bins = {},
                  std::optional<double> noData = {}) {
    Method method;
    method.bins = bins;
    return *analyse({Band::fromImage(values, noData)}, LabelMap::fromImage(row(ids)), method).scores[0];
}

std::vector<ClassId> segmented(const cv::Mat& values, const std::vector<ClassId>& ids, Unseen unseen,
                               const BinSettings& bins = {}) {
    return Segmenter(scoreOf(values, ids, bins), unseen).classify(values);
}

TEST(Scores, NeedTwoPaintedClasses) {
    const cv::Mat values = row<std::uint8_t>({1, 2, 3});
    EXPECT_FALSE(scoreOf(values, {0, 0, 0}).npc);
    EXPECT_FALSE(scoreOf(values, {4, 4, 0}).npc);
    EXPECT_EQ(scoreOf(values, {4, 9, 0}).npc, 1.0);
    EXPECT_FALSE(claynessMinusInkiness({}, std::vector{1.0}));
}

TEST(Scores, OfAConstantBandAreZero) {
    EXPECT_EQ(scoreOf(row<float>({5, 5, 5}), {1, 2, 3}).npc, 0.0);
    EXPECT_EQ(scoreOf(row<float>({5, 5, 5}), {1, 2, 3}, {16, {}}).npc, 0.0);
}

TEST(Scores, ThatAreEqualKeepTheBandsOrder) {
    const std::vector<std::optional<double>> scores{0.3, std::nullopt, 0.1 + 0.2, 0.9, 0.3};
    EXPECT_THAT(rankingOf(scores), ElementsAre(3, 0, 2, 4, 1));
}

TEST(Segmentation, GivesATieToTheLowestId) {
    // A third of class 7 and two sixths of class 3 have the value 10.
    const cv::Mat values = row<std::uint8_t>({10, 20, 20, 10, 10, 30, 30, 30, 30});
    EXPECT_THAT(segmented(values, {7, 7, 7, 3, 3, 3, 3, 3, 3}, Unseen::None),
                ElementsAre(3, 7, 7, 3, 3, 3, 3, 3, 3));
}

TEST(Segmentation, TreatsUnseenValuesAsAsked) {
    // Nearness is by value, not by place among the distinct values: 11, 12 and 13 crowd one side.
    const cv::Mat values = row<std::uint8_t>({0, 10, 11, 12, 13, 20, 21, 30, 99});
    const std::vector<ClassId> ids{0, 5, 0, 0, 0, 0, 0, 2, 0};
    EXPECT_THAT(segmented(values, ids, Unseen::Nearest), ElementsAre(5, 5, 5, 5, 5, 5, 2, 2, 2));
    EXPECT_THAT(segmented(values, ids, Unseen::None), ElementsAre(0, 5, 0, 0, 0, 0, 0, 2, 0));
    EXPECT_THAT(segmented(values, ids, Unseen::First), ElementsAre(2, 5, 2, 2, 2, 2, 2, 2, 2));
}

TEST(Segmentation, WithExactBinsFindsTheNearestOfManyValues) {
    std::vector<float> values(1000);
    std::vector<ClassId> ids(1000);
    std::ranges::generate(values, [next = 0.0F]() mutable { return next += 0.25F; });
    ids[100] = 2;
    ids[300] = 1;
    const auto nearest = segmented(row(values), ids, Unseen::Nearest, {{}, {}, true});
    EXPECT_EQ(std::ranges::count(nearest, 2), 201);
    EXPECT_EQ(nearest[200], 2);
    EXPECT_EQ(segmented(row(values), ids, Unseen::None, {{}, {}, true}), ids);
}

TEST(Segmentation, LeavesOutPixelsWithoutData) {
    const cv::Mat values = row<float>({1, NAN, INFINITY, -9999, 2, -INFINITY});
    const BandScore score = scoreOf(values, {1, 1, 2, 2, 2, 3}, {}, -9999);
    EXPECT_THAT(score.counts.histograms.classes(), ElementsAre(1, 2));
    EXPECT_EQ(score.npc, 1.0);
    EXPECT_EQ(score.pc(), 1.0);
    EXPECT_THAT(std::vector<ClassId>(Segmenter(score, Unseen::First).classify(values)),
                ElementsAre(1, 0, 0, 0, 2, 0));
}

TEST(Bins, AreOneAValueUpTo256Values) {
    std::vector<std::uint16_t> values(257);
    std::ranges::generate(values, [next = 0]() mutable { return next += 100; });
    const auto binningOf = [&] {
        return scoreOf(row(values), std::vector<ClassId>(values.size())).counts.binning();
    };
    EXPECT_EQ(binningOf().kind(), Binning::Kind::EqualWidth);
    values.back() = 100;
    EXPECT_EQ(binningOf().kind(), Binning::Kind::OnePerValue);
    EXPECT_EQ(binningOf().size(), 256);
}

TEST(Bins, SpanTheValuesWithoutAThousandthAtEachEnd) {
    for (const int depth : {CV_16U, CV_16S, CV_32F, CV_64F}) {
        const cv::Mat values = noise({700, 301}, depth, depth == CV_16U ? 0 : -30000, 30000);
        cv::Mat sorted;
        values.reshape(1, 1).convertTo(sorted, CV_64F);
        cv::sort(sorted, sorted, cv::SORT_EVERY_ROW);
        const ValueSummary summary = Band::fromImage(values)->summary();
        EXPECT_EQ(summary.trimmed,
                  (ValueRange{sorted.at<double>(210), sorted.at<double>(sorted.cols - 211)}));
        EXPECT_EQ(summary.extremes, (ValueRange{sorted.at<double>(0), sorted.at<double>(sorted.cols - 1)}));
        EXPECT_NEAR(summary.mean, cv::mean(sorted)[0], 1e-6);
    }
}

TEST(Bins, SpanAllValuesWhereTheTrimmedRangeIsEmpty) {
    cv::Mat values(1000, 1000, CV_16U, 7);
    for (int i = 0; i < 300; ++i) {
        values.at<std::uint16_t>(i) = static_cast<std::uint16_t>(100 + i);
    }
    EXPECT_EQ(chooseBinning(Band::fromImage(values)->summary(), {})->range(), (ValueRange{7, 399}));
}

TEST(Bins, AreCutAtNumpysEdges) {
    // numpy.linspace(0, 1, 11) has 0.30000000000000004 and 0.7000000000000001 among its edges.
    const Binning tenths = Binning::equalWidth(10, {0, 1});
    const std::vector<std::pair<double, int>> cases{{-5, 0},  {0, 0},   {0.1, 1}, {0.3, 2}, {0.5, 5},
                                                    {0.7, 6}, {0.9, 9}, {1, 9},   {7, 9}};
    for (const auto& [value, bin] : cases) {
        EXPECT_EQ(tenths.binOf(value), bin) << value;
    }
    EXPECT_EQ(Binning::equalWidth(1, {0, 1}).binOf(0.5), 0);
    EXPECT_EQ(Binning::equalWidth(4, {-1.7e308, 1.7e308}).binOf(1e307), 2);
}

TEST(PotentialContrast, UsesTheSpanOfTheFormatOrOfTheRange) {
    const cv::Mat values = row<std::uint16_t>({3, 200});
    EXPECT_EQ(scoreOf(values, {1, 2}).pc(), 65535.0);
    EXPECT_EQ(scoreOf(values, {1, 2}, {256, ValueRange{0, 256}}).pc(), 256.0);
    EXPECT_EQ((SampleFormat{SampleFormat::Kind::Unsigned, 12, {}}).span({}), 4095);
}

} // namespace
} // namespace npc::test
