#include "core/analysis/analysis.hpp"
#include "tests/core/property.hpp"

#include <opencv2/core.hpp>

#include <numeric>

// The paper's results, each worked out here from its own formula and compared with the library.
namespace npc::test {
namespace {

using Sample = std::vector<int>;
constexpr int valueCount = 8;

std::vector<Sample> anySamples(int leastClasses, int mostClasses) {
    return *rc::gen::container<std::vector<Sample>>(
        *rc::gen::resize(100, rc::gen::inRange(leastClasses, mostClasses + 1)),
        rc::gen::nonEmpty(rc::gen::container<Sample>(rc::gen::resize(100, rc::gen::inRange(0, valueCount)))));
}

/// Through the whole pipeline: the samples become a one-row band and its labels.
BandScore scoreOfSamples(const std::vector<Sample>& samples, int depth = CV_8U,
                         const std::function<double(int)>& map = std::identity()) {
    std::vector<double> values;
    std::vector<ClassId> ids;
    for (std::size_t i = 0; i < samples.size(); ++i) {
        std::ranges::transform(samples[i], std::back_inserter(values), map);
        ids.resize(values.size(), static_cast<ClassId>(i + 1));
    }
    cv::Mat band;
    cv::Mat(values).reshape(1, 1).convertTo(band, depth);
    return *analyse({Band::fromImage(band)}, LabelMap::fromImage(cv::Mat(ids).reshape(1, 1)), {}).scores[0];
}

/// Sums `term` of the classes' shares, in rising order, over all values.
double sumOverValues(const std::vector<Sample>& samples,
                     const std::function<double(const std::vector<double>&)>& term) {
    double sum = 0;
    for (int x = 0; x < valueCount; ++x) {
        std::vector<double> shares;
        shares.reserve(samples.size());
        for (const Sample& sample : samples) {
            shares.push_back(static_cast<double>(std::ranges::count(sample, x)) /
                             static_cast<double>(sample.size()));
        }
        std::ranges::sort(shares);
        sum += term(shares);
    }
    return sum;
}

double contrastAfter(const std::vector<Sample>& samples, const std::function<double(int)>& transform) {
    std::array<std::vector<double>, 2> mapped;
    for (int i = 0; i < 2; ++i) {
        std::ranges::transform(samples[i], std::back_inserter(mapped[i]), transform);
    }
    return claynessMinusInkiness(mapped[0], mapped[1]).value();
}

bool close(double a, double b) {
    return std::abs(a - b) < 1e-9;
}

TEST(Theorems, TwoClassesHaveFourEqualForms) {
    EXPECT_TRUE(holds([] {
        const auto samples = anySamples(2, 2);
        const BandScore score = scoreOfSamples(samples);
        RC_ASSERT(close(*score.npc, 1 - sumOverValues(samples, [](const auto& p) { return p[0]; })));
        RC_ASSERT(close(*score.npc, sumOverValues(samples, [](const auto& p) { return p[1]; }) - 1));
        RC_ASSERT(close(*score.npc, sumOverValues(samples, [](const auto& p) { return p[1] - p[0]; }) / 2));
        // Total variation by its definition: the largest difference in the probability of any set.
        double variation = 0;
        for (int set = 0; set < 1 << valueCount; ++set) {
            variation =
                std::max(variation, std::abs(contrastAfter(samples, [set](int x) { return set >> x & 1; })));
        }
        RC_ASSERT(close(*score.npc, variation));
        RC_ASSERT(close(pairScores(score.distributions).at(0).npc, variation));
    }));
}

TEST(Theorems, ManyClassesHaveThreeEqualFormsAndTheErrorRate) {
    EXPECT_TRUE(holds([] {
        const auto samples = anySamples(2, 6);
        const auto n = static_cast<double>(samples.size());
        const BandScore score = scoreOfSamples(samples);
        const auto allButHighest = [](const auto& p) { return std::accumulate(p.begin(), p.end() - 1, 0.0); };
        RC_ASSERT(close(*score.npc,
                        (sumOverValues(samples, [](const auto& p) { return p.back(); }) - 1) / (n - 1)));
        RC_ASSERT(close(*score.npc, 1 - sumOverValues(samples, allButHighest) / (n - 1)));
        RC_ASSERT(close(*score.npc, sumOverValues(samples, [&](const auto& p) {
                                        return (n - 1) * p.back() - allButHighest(p);
                                    }) / (n * (n - 1))));

        const LookupTable table = makeLookupTable(score.distributions, score.counts.binning(), Unseen::None);
        double errors = 0;
        for (const ClassError& error : classErrors(score.distributions)) {
            const Sample& sample = samples[error.id - 1];
            const auto wrong = std::ranges::count_if(
                sample, [&](int x) { return table[score.counts.binning().binOf(x)] != error.id; });
            RC_ASSERT(close(error.share, static_cast<double>(wrong) / static_cast<double>(sample.size())));
            errors += error.share;
        }
        RC_ASSERT(close(*score.npc, 1 - errors / (n - 1)));
    }));
}

TEST(Theorems, TheOptimalTransformBeatsEveryBinarisation) {
    EXPECT_TRUE(holds([] {
        const auto samples = anySamples(2, 2);
        const BandScore score = scoreOfSamples(samples);
        double best = 0;
        for (int set = 0; set < 1 << valueCount; ++set) {
            best = std::max(best, contrastAfter(samples, [set](int x) { return 255 * (set >> x & 1); }));
        }
        const auto grey = optimalGreyTransform(score.distributions[0], score.distributions[1], {0, 255});
        RC_ASSERT(close(contrastAfter(samples, [&](int x) { return grey[score.counts.binning().binOf(x)]; }),
                        best));
        RC_ASSERT(close(*score.pc(), best));
    }));
}

TEST(Theorems, AnInjectiveMapKeepsNpcAndScalesPcWithTheFormat) {
    EXPECT_TRUE(holds([] {
        const auto samples = anySamples(2, 5);
        const auto targets =
            *rc::gen::unique<Sample>(valueCount, rc::gen::resize(100, rc::gen::inRange(0, 65536)));
        const BandScore narrow = scoreOfSamples(samples);
        const BandScore wide = scoreOfSamples(samples, CV_16U, [&](int x) { return targets[x]; });
        const BandScore real =
            scoreOfSamples(samples, CV_32F, [&](int x) { return targets[x] / 64.0 - 100; });
        RC_ASSERT(close(*wide.npc, *narrow.npc));
        RC_ASSERT(close(*real.npc, *narrow.npc));
        RC_ASSERT(close(*wide.pc(), *narrow.pc() * 65535 / 255));
        RC_ASSERT(close(*real.pc(), *narrow.npc * real.counts.summary.extremes.width()));
    }));
}

TEST(Theorems, APairScoreIgnoresTheOtherClasses) {
    EXPECT_TRUE(holds([] {
        const auto samples = anySamples(3, 5);
        for (const auto& [pair, npc] : pairScores(scoreOfSamples(samples).distributions)) {
            RC_ASSERT(close(npc, *scoreOfSamples({samples[pair.first - 1], samples[pair.second - 1]}).npc));
        }
    }));
}

} // namespace
} // namespace npc::test
