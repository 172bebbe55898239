#include "core/analysis/evaluation.hpp"
#include "core/analysis/streamed_analysis.hpp"
#include "core/cache/band_loading.hpp"
#include "core/labels/shapes.hpp"
#include "core/survey/survey.hpp"
#include "core/view/screen_sampling.hpp"
#include "tests/support/fixtures.hpp"

#include <atomic>

namespace npc::test {
namespace {

/// A band of any size that holds no pixels, and counts the tiles that are asked of it.
class CountedTiles : public TileSource {
public:
    cv::Mat read(TileAddress /*tile*/) const override {
        ++reads;
        return tile_;
    }

    mutable std::atomic<int> reads = 0;

private:
    cv::Mat tile_ = noise({tileSide, tileSide}, CV_8U, 0, 256);
};

BandPtr bandOf(cv::Size size, const std::shared_ptr<CountedTiles>& tiles) {
    return std::make_shared<const Band>(size, SampleFormat{}, Band::fromImage(tiles->read({}))->summary(),
                                        tiles);
}

TEST(IncrementalScores, EqualARecountAfterAnyStrokesUndosAndRedos) {
    const cv::Size size(530, 300);
    cv::Mat holes = noise(size, CV_32F, -1, 1);
    holes.setTo(NAN, holes > 0.8);
    const std::vector bands{Band::fromImage(noise(size, CV_8U, 0, 256), 7),
                            Band::fromImage(noise(size, CV_16U, 0, 4096)), Band::fromImage(holes)};
    for (int seed = 0; seed < 4; ++seed) {
        cv::RNG random(seed + 1);
        Method method;
        method.bins.exact = seed == 3;
        LabelMap labels(size);
        Analysis live = analyse(bands, labels, method);
        std::vector<LabelEdit> history;
        std::size_t done = 0;
        for (int step = 0; step < 50; ++step) {
            const int choice = random.uniform(0, 10);
            if (choice < 2 && done > 0) {
                labels.apply(reversed(history[--done]));
            } else if (choice < 4 && done < history.size()) {
                labels.apply(history[done++]);
            } else {
                const auto anywhere = [&] {
                    return cv::Point2d(random.uniform(-20, 550), random.uniform(-20, 320));
                };
                const LabelMap before = labels;
                paint(labels,
                      brushShape(anywhere(), anywhere(), random.uniform(1, 20), labels.grid().bounds()),
                      static_cast<ClassId>(random.uniform(0, 5)));
                history.resize(done++);
                history.push_back(before.editTo(labels));
            }
            live = analyse(bands, labels, method, &live);
            const Analysis recount = analyse(bands, labels, method);
            for (std::size_t i = 0; i < bands.size(); ++i) {
                ASSERT_TRUE(live.scores[i]->counts.histograms == recount.scores[i]->counts.histograms)
                    << seed << ' ' << step << ' ' << i;
            }
            ASSERT_EQ(live.ranking, recount.ranking);
        }
    }
}

TEST(IncrementalScores, ReadOnlyTheTilesUnderTheDab) {
    const cv::Size size(32768, 32768);
    const auto tiles = std::make_shared<CountedTiles>();
    const std::vector bands{bandOf(size, tiles), bandOf(size, tiles)};
    LabelMap labels(size);
    paint(labels, brushShape({0, 0}, {30000, 30000}, 8, labels.grid().bounds()), 1);
    const Analysis before = analyse(bands, labels, {});
    for (const auto& [centre, touched] :
         {std::pair(cv::Point2d(1100, 1100), 1), {cv::Point2d(1024, 2048), 4}}) {
        LabelMap after = labels;
        paint(after, brushShape(centre, centre, 32, labels.grid().bounds()), 2);
        tiles->reads = 0;
        EXPECT_TRUE(analyse(bands, after, {}, &before).bestBand());
        EXPECT_EQ(tiles->reads, touched * 2);
    }
}

TEST(ScreenSampling, ReadsTilesByTheScreensSizeNotThePages) {
    const cv::Size size(32768, 32768);
    const auto tiles = std::make_shared<CountedTiles>();
    const BandPtr band = bandOf(size, tiles);
    for (const double zoom : {0.02, 0.13, 0.32, 0.7, 1.0, 16.0}) {
        tiles->reads = 0;
        sampleGreys(*band, Stretch(*band, {}), Viewport{{1920, 1080}, zoom, {100, 100}});
        EXPECT_LT(tiles->reads, 14 * (8 + coreCount())) << zoom;
    }
}

using StreamedScores = InFolder;

TEST_F(StreamedScores, EqualThoseOfLoadedBands) {
    const cv::Size size(300, 777);
    write("a.png", noise(size, CV_8U, 0, 200));
    write("b.tif", noise(size, CV_16U, 0, 60000), {"TILED=YES"});
    write("c.tif", noise(size, CV_32F, -1, 1), {"BLOCKYSIZE=400", "COMPRESS=LZW"});
    const PageSource page = proposedPage(surveyInputs({folder}));
    const LabelMap labels = LabelMap::fromImage(noise(size, CV_8U, 0, 4));
    const Analysis streamed = analyseFiles(page, labels, {});
    const Analysis loaded = analyse(loadAllBands(page.bands), labels, {});
    ASSERT_EQ(streamed.scores.size(), 3U);
    for (std::size_t i = 0; i < 3; ++i) {
        EXPECT_TRUE(streamed.scores[i]->counts.histograms == loaded.scores[i]->counts.histograms);
    }
}

TEST(Evaluation, CountsOnlyWhereTheTruthIsLabelled) {
    const auto labelsOf = [](const std::vector<ClassId>& ids) {
        return LabelMap::fromImage(cv::Mat(ids).reshape(1, 1));
    };
    const auto agreement = evaluate(labelsOf({1, 1, 0, 1, 1, 1, 2}), labelsOf({1, 1, 1, 2, 3, 0, 2}));
    ASSERT_EQ(agreement.size(), 3U);
    EXPECT_EQ(agreement[0].precision(), 0.5);
    EXPECT_EQ(agreement[0].recall(), 2.0 / 3);
    EXPECT_EQ(agreement[0].fMeasure(), 4.0 / 7);
    EXPECT_EQ(agreement[0].intersectionOverUnion(), 0.4);
    EXPECT_FALSE(agreement[2].precision());
    EXPECT_EQ(agreement[2].fMeasure(), 0.0);
}

} // namespace
} // namespace npc::test
