#include "core/analysis/evaluation.hpp"
#include "core/cache/band_loading.hpp"
#include "core/learn/features.hpp"
#include "core/survey/survey.hpp"
#include "tests/core/learn/classifier.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/pages.hpp"

#include <fmt/core.h>
#include <hwy/targets.h>
#include <nlohmann/json.hpp>
#include <opencv2/imgproc.hpp>

namespace npc::test {
namespace {

/// Short level strokes at random, each with the classes of `truth` under it.
LabelMap dabsOn(const cv::Mat& truth, int seed = 1) {
    cv::RNG random(seed);
    cv::Mat ids = cv::Mat::zeros(truth.size(), CV_8U);
    for (int dab = 0; dab < 60; ++dab) {
        const int x = random.uniform(0, ids.cols);
        const cv::Rect rect = cv::Rect(x, random.uniform(0, ids.rows), 16, 4) & cv::Rect({}, ids.size());
        truth(rect).copyTo(ids(rect));
    }
    return LabelMap::fromImage(ids);
}

cv::Mat classifiedPage(const std::vector<BandPtr>& bands, const LabelMap& labels) {
    return Classifier(bands, labels).classify(labels.grid().bounds());
}

double shareAlike(const cv::Mat& a, const cv::Mat& b) {
    return cv::countNonZero(a == b) / static_cast<double>(a.total());
}

std::vector<BandPtr> noiseBands(cv::Size size, int count, int seed) {
    std::vector<BandPtr> bands(count);
    std::ranges::generate(bands, [&] { return Band::fromImage(noise(size, CV_16U, 0, 4096, seed++)); });
    return bands;
}

TEST(Classifier, FeaturesHaveTheSameBitsInAnyArea) {
    // The smaller page stores no coarse levels.
    for (const cv::Size size : {cv::Size(531, 301), cv::Size(203, 150)}) {
        const BandStack stack(noiseBands(size, 3, 1));
        const cv::Mat1f channels = noise({3, 2}, CV_32F, -1, 1);
        const Features whole(stack, channels, {{}, size}, 0);
        Site site;
        for (const int y : {0, 1, 70, 103, size.height - 1}) {
            for (const int x : {0, 5, 98, 99, 100, 101, size.width - 1}) {
                site.add({{x, y}});
            }
        }
        cv::Mat1f together(Features::countFor(channels), static_cast<int>(site.pixels.size()));
        whole.describe(site.pixels, together);
        cv::Mat1f alone(together.rows, 1);
        for (int column = 0; const SitePixel& pixel : site.pixels) {
            Features(stack, channels, {pixel.position, cv::Size(1, 1)}, 0).describe({&pixel, 1}, alone);
            ASSERT_TRUE(samePixels(alone, together.col(column++))) << pixel.position;
        }
    }
}

TEST(Classifier, JudgesAnAreaByTheFeaturesThatItLearnsFrom) {
    const BandStack stack(noiseBands({300, 280}, 3, 1));
    const cv::Mat1f channels = noise({3, 2}, CV_32F, -1, 1);
    const cv::Rect area(241, 7, 37, 22);
    Site site;
    Examples examples;
    for (int pixel = 0; pixel < area.area(); ++pixel) {
        site.add({area.tl() + cv::Point(pixel % area.width, pixel / area.width)});
        examples.classIndices.push_back(pixel / 3 % 5);
    }
    examples.features = describeSites(stack, channels, {site}, 0, {});
    const Forest forest(examples, 5, 3, {});
    ChannelImages rows;
    for (int feature = 0; feature < examples.features.rows; ++feature) {
        rows.push_back(examples.features.row(feature));
    }
    const ChannelImages oneByOne = forest.predict(rows);
    const ChannelImages inBlocks = Features(stack, channels, area, 0).probabilities(forest);
    for (int index = 0; index < 5; ++index) {
        EXPECT_TRUE(samePixels(inBlocks[index].reshape(1, 1), oneByOne[index]));
    }
    // By chance it would be a fifth. Small nodes stay mixed, so noise is not learnt by heart.
    EXPECT_GT(shareAlike(likeliestIn(oneByOne), cv::Mat1b(cv::Mat1i(examples.classIndices).t())), 0.6);
}

TEST(Classifier, GivesTheSameVotesOnEveryInstructionSet) {
    const cv::Size size(301, 270);
    std::vector bands = noiseBands(size, 2, 1);
    bands.push_back(Band::fromImage(noise(size, CV_8U, 0, 256)));
    bands.push_back(Band::fromImage(noise(size, CV_32F, 0, 1)));
    const BandStack stack(bands);
    const auto votes = [&] {
        cv::Mat all;
        cv::vconcat(learnForest(stack, dabsOn(stripes(size))).votes(stack, {200, 203, 99, 61}), all);
        return all;
    };
    const cv::Mat onBest = votes();
    for (std::int64_t sets = hwy::SupportedTargets(); sets != 0; sets &= sets - 1) {
        hwy::SetSupportedTargetsForTest(sets);
        EXPECT_TRUE(samePixels(votes(), onBest)) << hwy::TargetName(sets & -sets);
    }
    hwy::SetSupportedTargetsForTest(0);
}

TEST(Classifier, GivesTheSameClassesEachTimeHoweverThePageIsCut) {
    // In noise every pixel is a close call.
    const cv::Size size(531, 301);
    const std::vector bands = noiseBands(size, 2, 1);
    const LabelMap labels = dabsOn(stripes(size));
    const cv::Mat whole = classifiedPage(bands, labels);
    const Classifier again(bands, labels);
    parallelFor(6 * 4, [&](int index) {
        const cv::Rect area = cv::Rect(index % 6 * 97, index / 6 * 83, 97, 83) & labels.grid().bounds();
        EXPECT_TRUE(samePixels(again.classify(area), whole(area))) << area;
    });
}

TEST(Classifier, FindsAContrastThatNoSingleBandShows) {
    const cv::Mat truth = stripes({300, 200});
    const cv::Mat glare = noise(truth.size(), CV_16U, 0, 30000);
    const std::vector bands{Band::fromImage(glare + bandOver(truth, 400, 2)), Band::fromImage(glare)};
    const cv::Mat ids = truth * 7;
    EXPECT_GT(shareAlike(classifiedPage(bands, dabsOn(ids)), ids), 0.9);
}

TEST(Classifier, CopesWithConstantDuplicateAndMissingValues) {
    const cv::Mat truth = stripes({300, 200});
    const cv::Rect hole(20, 30, 150, 40);
    cv::Mat1f holed(bandOver(truth, 400, 1));
    holed(hole) = NAN;
    cv::Mat marked = bandOver(truth, 400, 2);
    marked(hole) = 65535;
    const BandPtr good = Band::fromImage(holed);
    const BandPtr empty = Band::fromImage(cv::Mat1d(truth.size(), NAN));
    const BandPtr constant = Band::fromImage(truth * 0);
    const LabelMap labels = dabsOn(truth);

    const cv::Mat ids = classifiedPage({good, good, empty, Band::fromImage(marked, 65535)}, labels);
    EXPECT_EQ(cv::countNonZero(ids(hole)), 0);
    EXPECT_EQ(cv::countNonZero(ids), truth.size().area() - hole.area());
    EXPECT_GT(shareAlike(ids.rowRange(70, 200), truth.rowRange(70, 200)), 0.95);
    EXPECT_EQ(cv::countNonZero(classifiedPage({constant, empty}, labels)), truth.size().area());
    EXPECT_EQ(cv::countNonZero(classifiedPage({empty}, labels)), 0);
    EXPECT_FALSE(Classifier({empty}, labels).heldOut());
}

TEST(Classifier, CopesWithTinyPagesAndClasses) {
    const cv::Mat pair = (cv::Mat1b(1, 2) << 9, 4);
    const Classifier tiny({Band::fromImage(pair)}, LabelMap::fromImage(pair));
    EXPECT_TRUE(samePixels(tiny.classify({0, 0, 2, 1}), pair));
    EXPECT_FALSE(tiny.heldOut());

    const cv::Mat truth = stripes({90, 60});
    cv::Mat ids = truth.clone();
    ids.at<std::uint8_t>(30, 45) = 4;
    EXPECT_GT(shareAlike(classifiedPage({Band::fromImage(bandOver(truth, 400, 1))}, LabelMap::fromImage(ids)),
                         truth),
              0.98);
}

TEST(Classifier, TakesManyBandsAndClasses) {
    cv::Mat1b truth(128, 128);
    for (int block = 0; block < 64; ++block) {
        truth({block % 8 * 16, block / 8 * 16, 16, 16}) = static_cast<std::uint8_t>(1 + block);
    }
    std::vector<BandPtr> bands(100);
    std::ranges::generate(bands,
                          [&, seed = 0]() mutable { return Band::fromImage(bandOver(truth, 100, ++seed)); });
    EXPECT_GT(shareAlike(classifiedPage(bands, LabelMap::fromImage(truth)), truth), 0.95);
}

TEST(Classifier, StopsWhenCancelled) {
    std::stop_source stop;
    const Job job(stop.get_token(), [&](double done) {
        if (done > 0.5) {
            stop.request_stop();
        }
    });
    EXPECT_THROW(Classifier(noiseBands({90, 60}, 1, 1), dabsOn(stripes({90, 60})), {}, job), Cancelled);
}

TEST(Classifier, NothingOutsideTheRegionMatters) {
    // In noise every pixel is a close call. The region's sides fall inside the pixels of every coarser level.
    const cv::Mat values = noise({1200, 700}, CV_8U, 100, 150);
    cv::Mat other = noise(values.size(), CV_8U, 0, 256, 2);
    Method method;
    method.largestSpeck = 3;
    const cv::Rect region = method.region.emplace(101, 53, 502, 390);
    values(region).copyTo(other(region));
    const LabelMap labels = dabsOn(stripes(values.size()));
    for (const double pen : {4, 30}) {
        method.penWidth = pen;
        EXPECT_TRUE(
            samePixels(Classifier({Band::fromImage(values)}, labels, method).classify(region),
                       Classifier({Band::fromImage(other)}, labels.within(region), method).classify(region)));
    }
}

TEST(Classifier, HeldOutScoreFollowsThePair) {
    // The third class looks like the second, and is painted among it.
    const cv::Mat truth = stripes({900, 600});
    const cv::Mat band = bandOver(cv::min(truth, 2), 600, 1);
    cv::Mat ids = cv::Mat::zeros(truth.size(), CV_8U);
    for (int dab = 0; dab < 36; ++dab) {
        const int column = dab / 6;
        ids({60 + 140 * column + (column < 2 ? 0 : 60), 60 + dab % 6 * 85, 12, 6}) =
            column < 2 ? 1 : 2 + (dab + column) % 2;
    }
    const Classifier classifier({Band::fromImage(band)}, LabelMap::fromImage(ids));
    EXPECT_GT(classifier.heldOut(ClassPair{1, 2}).value().npc, 0.95);
    EXPECT_LT(classifier.heldOut(ClassPair{2, 3}).value().npc, 0.5);
}

TEST(Classifier, HeldOutScoreIsHighForContrastAndLowForNoise) {
    const cv::Mat truth = stripes({900, 600});
    EXPECT_GT(Classifier({Band::fromImage(bandOver(truth, 200, 1))}, dabsOn(truth)).heldOut()->npc, 0.9);

    // Long strokes near each other are the hardest case.
    cv::Mat ids = cv::Mat::zeros(truth.size(), CV_8U);
    for (int stroke = 0; stroke < 12; ++stroke) {
        ids({20, 25 + 50 * stroke, 860, 2}) = 1 + stroke % 2;
    }
    constexpr int trials = 2;
    double mean = 0;
    for (int trial = 0; trial < trials; ++trial) {
        const HeldOut heldOut =
            Classifier(noiseBands(truth.size(), 8, 1 + 10 * trial), LabelMap::fromImage(ids))
                .heldOut()
                .value();
        EXPECT_LT(heldOut.high, 0.5);
        mean += heldOut.npc / trials;
    }
    EXPECT_LT(mean, 0.1);
}

TEST(Classifier, FindsTheInkOfRealPages) {
    SKIP_WITHOUT_TEST_DATA();
    const std::vector<std::string> names = listing(*testData() / "pages");
    double mean = 0;
    for (const std::string& name : names) {
        const Path folder = *testData() / "pages" / name;
        const PageSource page = proposedPage(surveyInputs({folder / "bands"}));
        const auto labelsIn = [&](const char* file) { return labelsFor(page, folder / file); };
        const cv::Mat ids = classifiedPage(loadAllBands(page.bands), labelsIn("strokes.png"));
        const double ink = 100 * *evaluate(LabelMap::fromImage(ids), labelsIn("truth.png")).at(0).fMeasure();
        const double peer =
            nlohmann::json::parse(readText(folder / "expected.json"))["ink_f_measure"]["peer"];
        fmt::print("{:<16} ink F {:.2f}, peer {:.2f}\n", name, ink, peer);
        // The winner of the MS-TEx 2015 contest published its output for this one page.
        constexpr double contestWinner = 92.34;
        constexpr double mostBelowPeer = 3;
        EXPECT_GT(ink, name == "mstex-z35" ? contestWinner : peer - mostBelowPeer) << name;
        mean += ink / static_cast<double>(names.size());
    }
    fmt::print("Mean ink F {:.2f}\n", mean);
    EXPECT_GT(mean, 88.6);
}

} // namespace
} // namespace npc::test
