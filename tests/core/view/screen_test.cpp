#include "core/analysis/segmenter.hpp"
#include "core/view/compositor.hpp"
#include "core/view/label_plane.hpp"
#include "core/view/screen_sampling.hpp"
#include "tests/support/fixtures.hpp"

#include <opencv2/imgproc.hpp>

namespace npc::test {
namespace {

TEST(Pyramid, SamplesAreTruePagePixelsAndMeansAreMeans) {
    const cv::Mat values = noise({1101, 777}, CV_16U, 0, 65536);
    const BandPtr band = Band::fromImage(values);
    ASSERT_EQ(band->layout().levelCount(), 4);
    for (int level = 0; level < 4; ++level) {
        const cv::Mat_<std::uint16_t> samples =
            band->region(band->layout().grid(level).bounds(), level, Reduction::Sample);
        for (int y = 0; y < samples.rows; y += 3) {
            for (int x = 0; x < samples.cols; ++x) {
                ASSERT_EQ(samples(y, x), values.at<std::uint16_t>(y << level, x << level));
            }
        }
    }
    cv::Mat means;
    cv::resize(values({0, 0, 1100, 776}), means, {275, 194}, 0, 0, cv::INTER_AREA);
    EXPECT_TRUE(samePixels(band->region({0, 0, 275, 194}, 2, Reduction::Mean), means, 1));
}

TEST(Pyramid, MeansLeaveOutPixelsWithoutData) {
    for (const double hole : {-9999.0, -HUGE_VAL, std::nan("")}) {
        cv::Mat1f values(300, 300, 0.5F);
        values(0, 0) = static_cast<float>(hole);
        values({10, 0, 2, 2}) = static_cast<float>(hole);
        const BandPtr band =
            Band::fromImage(values, std::isfinite(hole) ? std::optional(hole) : std::nullopt);
        const cv::Mat1f means = band->region({0, 0, 8, 1}, 1, Reduction::Mean);
        EXPECT_EQ(means(0), 0.5F) << hole;
        EXPECT_FALSE(band->format().isValid(means(5))) << hole;
    }
}

TEST(Overlay, ZoomedOutPaintsNoRimThatTheExportLacks) {
    // Fine ink on parchment, which averages to the value of the bleed-through in the bottom rows.
    cv::Mat ids = 1 + 2 * (noise({2000, 1500}, CV_8U, 0, 2));
    ids.rowRange(1400, 1500) = 2;
    const BandPtr band = Band::fromImage(ids * 80);
    const BandScore score = *analyse({band}, LabelMap::fromImage(ids), {}).scores[0];
    const LookupTable table = makeLookupTable(score.distributions, score.counts.binning(), Unseen::Nearest);
    for (const double zoom : {0.05, 0.11, 0.3, 0.5, 0.9}) {
        const Viewport viewport{{cvFloor(2000 * zoom), cvFloor(1390 * zoom)}, zoom, {}};
        const cv::Mat_<int> bins = sampleBins(*band, *score.counts.mapper, viewport);
        std::array<int, 4> pixels{};
        std::ranges::for_each(std::span(bins[0], bins.total()), [&](int bin) { ++pixels.at(table.at(bin)); });
        EXPECT_EQ(pixels[2], 0) << zoom;
        EXPECT_NEAR(pixels[1] / static_cast<double>(bins.total()), 0.5, 0.03) << zoom;
    }
}

TEST(Display, StretchesTwelveBitValuesAndMagnifiesCrisply) {
    const cv::Mat values = (cv::Mat_<std::uint16_t>(1, 3) << 100, 2200, 4100);
    const BandPtr band = Band::fromImage(values);
    const cv::Mat greys = sampleGreys(*band, Stretch(*band, {}), {{9, 3}, 3, {}});
    EXPECT_THAT(std::vector<std::uint8_t>(greys.row(1)), ElementsAre(0, 0, 0, 134, 134, 134, 255, 255, 255));
    EXPECT_THAT(std::vector<std::uint8_t>(Stretch(*band, {{}, 2, true}).apply(values)),
                ElementsAre(255, 70, 0));
    EXPECT_THAT(std::vector<std::uint8_t>(Stretch(*band, {ValueRange{0, 1000}, 1, false}).apply(values)),
                ElementsAre(26, 255, 255));
}

TEST(Display, EachScreenPixelShowsThePagePixelUnderItsCentre) {
    const cv::Mat1b values = noise({700, 300}, CV_8U, 0, 256);
    const BandPtr band = Band::fromImage(values);
    const Stretch stretch(*band, {ValueRange{0, 255}, 1, false});
    for (const Viewport& viewport :
         {Viewport{{600, 200}, 1, {37.3, 90}}, Viewport{{600, 200}, 1, {-20, -9}},
          Viewport{{600, 200}, 1, {400, 200}}, Viewport{{600, 200}, 2.7, {201.1, 3}}}) {
        const cv::Mat1b greys = sampleGreys(*band, stretch, viewport);
        const cv::Rect area = pageOnScreen(viewport, values.size());
        for (int y = area.y; y < area.br().y; y += 7) {
            for (int x = area.x; x < area.br().x; ++x) {
                const cv::Point2d under = viewport.toPage({x + 0.5, y + 0.5});
                ASSERT_EQ(greys(y, x), values(cvFloor(under.y), cvFloor(under.x))) << x << ' ' << y;
            }
        }
    }
}

TEST(Overlay, ComposedWholeEqualsComposedInNarrowColumns) {
    // Large enough for several threads, and with strokes wide enough for the short cut through their insides.
    const cv::Size size(1003, 601);
    Planes planes{noise(size, CV_8U, 0, 256), {}, {}, {5, 3, 998, 590}};
    noise(size, CV_8U, 0, 4, 2).convertTo(planes.bins, CV_32S);
    cv::resize(noise({23, 19}, CV_8U, 0, 4, 3), planes.labels, size, 0, 0, cv::INTER_NEAREST);
    OverlayStyle style;
    style.hidden = {2};
    for (const OverlayMode mode : {OverlayMode::Tint, OverlayMode::Contradictions}) {
        style.mode = mode;
        Compositor compositor(ClassList::forNewPage(), style);
        compositor.setLookupTable(identityTable());
        cv::Mat whole = cv::Mat::zeros(size, CV_8UC4);
        cv::Mat pieced = whole.clone();
        compositor.compose(planes, {{}, size}, 0x123456, whole);
        for (int x = 0; x < size.width; x += 7) {
            compositor.compose(planes, {x, 0, std::min(7, size.width - x), size.height}, 0x123456, pieced);
        }
        EXPECT_EQ(cv::norm(whole, pieced, cv::NORM_INF), 0);
    }
}

TEST(Display, ReducedIsTheAverage) {
    cv::Mat1b ramp(600, 1024);
    std::generate_n(ramp[0], ramp.total(), [at = 0]() mutable {
        const int pixel = at++;
        return static_cast<std::uint8_t>(pixel % 1024 / 8 + pixel / 1024 % 2 * 100);
    });
    const BandPtr band = Band::fromImage(ramp);
    const cv::Mat greys =
        sampleGreys(*band, Stretch(*band, {ValueRange{0, 255}, 1, false}), {{307, 180}, 0.3, {}});
    for (int x = 0; x < greys.cols; ++x) {
        ASSERT_NEAR(greys.at<std::uint8_t>(90, x), (x + 0.5) / 0.3 / 8 + 49.5, 1.5);
    }
}

TEST(LabelPlane, ShowsThinStrokesZoomedOutAndExactPixelsZoomedIn) {
    cv::Mat ids = cv::Mat::zeros(1000, 1000, CV_8U);
    ids.col(333) = 1;
    const LabelMap labels = LabelMap::fromImage(ids);
    cv::Mat plane(100, 100, CV_8U);
    drawLabels(labels, {{100, 100}, 0.1, {}}, {0, 0, 100, 100}, plane);
    EXPECT_EQ(cv::countNonZero(plane), 100);
    drawLabels(labels, {{100, 100}, 10, {330, 250}}, {0, 0, 100, 100}, plane);
    EXPECT_EQ(cv::boundingRect(plane), cv::Rect(30, 0, 10, 100));
}

} // namespace
} // namespace npc::test
