#include "core/bands/page_bands.hpp"
#include "core/bands/warped_values.hpp"
#include "core/corrections/alignment.hpp"
#include "core/corrections/band_registration.hpp"
#include "core/corrections/captures.hpp"
#include "core/project/open_project.hpp"
#include "tests/core/bands/derived_fixture.hpp"
#include "tests/support/warps.hpp"

namespace npc::test {
namespace {

using Alignment = Derived;

Page pageAt(const Path& input) {
    const PageSource source = proposedPage(surveyInputs({input}));
    return {source, loadPageBands(source.bands)};
}

TEST_F(Alignment, EachBandGetsTheSimplestModelThatFits) {
    const cv::Mat writing = scribbles();
    const Distortion turned(writing.size(), 2, 1.03, 0);
    const Distortion moved(writing.size(), -1.5, 0.97, 10);
    cv::Mat shifted;
    cv::warpAffine(writing, shifted, cv::Matx23d(1, 0, 2.5, 0, 1, -1), writing.size(), cv::INTER_CUBIC,
                   cv::BORDER_REFLECT);
    // The sharpest band is among those that moved, and one is a negative.
    const Page page = pageOf({writing * 0.9 + noise(writing.size(), CV_32F, 0, 20),
                              writing + noise(writing.size(), CV_32F, 0, 30, 2),
                              writing + noise(writing.size(), CV_32F, 0, 30, 3),
                              shifted + noise(writing.size(), CV_32F, 0, 20, 4), turned.of(writing),
                              300 - moved.of(writing), scribbles(9)});
    const Registration result = registerBands(page);
    const std::vector<BandSource>& bands = result.page.bands;
    EXPECT_FALSE(bands[0].correction || bands[1].correction || bands[2].correction || bands[6].correction);
    EXPECT_FALSE(bands[3].correction->warp);
    EXPECT_LT(cv::norm(bands[3].correction->shift - cv::Point2d(2.5, -1)), 0.2);
    EXPECT_THAT(bands[4].correction->warp->field, IsEmpty());
    EXPECT_LT(turned.missOf(*bands[4].correction->warp), 0.15);
    EXPECT_LT(moved.missOf(*bands[5].correction->warp), 0.3);
    EXPECT_THAT(result.account(), AllOf(HasSubstr("a turn of +2.00°"), HasSubstr("local movement"),
                                        HasSubstr("No trustworthy match was found for " + bands[6].name)));
}

TEST_F(Alignment, APlainShiftIsTakenOutExactlyAsByShiftsAlone) {
    const cv::Mat writing = scribbles();
    cv::Mat shifted;
    cv::warpAffine(writing, shifted, cv::Matx23d(1, 0, -17.5, 0, 1, 9.75), writing.size(), cv::INTER_CUBIC,
                   cv::BORDER_REFLECT);
    const Page page = pageOf({writing, writing * 0.8, shifted});
    EXPECT_EQ(registerBands(page).page.bands[2].correction->shift,
              registerBands(page, {.shiftsAlone = true}).page.bands[2].correction->shift);
}

TEST_F(Alignment, AWarpedBandIsTheSameWhereverItIsCutAndComesBackFromTheProject) {
    const cv::Mat writing = scribbles();
    const Page page = pageOf({writing});
    cv::Mat capture;
    cv::resize(Distortion(writing.size(), 1, 1, 6).of(writing)(cv::Rect(0, 0, 1100, 900)), capture, {}, 1.4,
               1.4, cv::INTER_CUBIC);
    const AddedCapture added = withCapture(page, capturesIn({{write("infrared.tif", capture)}}).front());
    const cv::Mat tiled = whole(loadPageBands(added.page.bands)[1]);
    EXPECT_TRUE(std::isnan(tiled.at<float>(400, 1250)));
    const cv::Rect covered(60, 60, 980, 780);
    EXPECT_LT(cv::norm(tiled(covered), writing(covered), cv::NORM_L1) / covered.area(), 2);

    const BandPtr stored = Band::fromImage(capture);
    cv::Mat atOnce = warpedValues([&](const LevelArea& part) { return floatsOf(*stored, part); },
                                  *added.page.bands[1].correction->warp, {{{}, writing.size()}});
    Project project;
    project.setPage(added.page);
    project.labelling = {ClassList::forNewPage(), LabelMap(writing.size())};
    ProjectWriter(path("page.npc")).save(project);
    cv::Mat again = whole(loadPageBands(OpenProject(path("page.npc")).located.page.bands)[1]);
    for (const cv::Mat& values : {tiled, atOnce, again}) {
        cv::patchNaNs(values, -1);
        EXPECT_TRUE(samePixels(values, tiled));
    }
}

TEST_F(Alignment, ADetailIsFoundAtAnyAngle) {
    const cv::Mat writing = scribbles();
    cv::Mat detail;
    const cv::Matx23d toDetail =
        cv::Matx23d(cv::getRotationMatrix2D({900, 300}, 37, 1.8)) - cv::Matx23d(0, 0, 550, 0, 0, -50);
    cv::warpAffine(writing, detail, toDetail, {700, 700}, cv::INTER_CUBIC);
    const Warp warp = findWarp({*Band::fromImage(writing), *Band::fromImage(detail)}).value().warp;
    EXPECT_LT(cv::norm(warp({950, 350}) - cv::Point2d(toDetail * cv::Vec3d(950, 350, 1))), 0.5);
}

TEST_F(Alignment, TheBackIsFoundByWhatShowsThroughAndAnotherLeafIsNot) {
    const cv::Size size(800, 600);
    const Distortion moved(size, 1, 1.02, 5);
    const BandPtr front = Band::fromImage(sideOfLeaf(scribbles(1, size), scribbles(2, size)));
    cv::Mat back;
    cv::flip(sideOfLeaf(scribbles(2, size), scribbles(1, size)), back, 1);
    cv::flip(moved.of(back), back, 1);
    const Warp warp = findWarp({*front, *Band::fromImage(back), true}).value().warp;
    EXPECT_LT(moved.missOf([&](cv::Point2d place) {
        return cv::Point2d(size.width - 1 - warp(place).x, warp(place).y);
    }),
              0.5);

    const BandPtr stranger = Band::fromImage(sideOfLeaf(scribbles(3, size), scribbles(4, size)));
    EXPECT_FALSE(findWarp({*front, *stranger, true}));
}

TEST_F(Alignment, PagesThatShareOnlyARulerAreNotMatched) {
    const cv::Size size(800, 600);
    cv::Mat other = scribbles(2, size);
    scribbles(1, size).rowRange(0, 70).copyTo(other.rowRange(0, 70));
    EXPECT_FALSE(findWarp({*Band::fromImage(scribbles(1, size)), *Band::fromImage(other)}));
}

TEST_F(Alignment, KnownWarpsOfRealBandsAreRecovered) {
    SKIP_WITHOUT_TEST_DATA();
    for (int seed = 1;
         const char* name : {"mstex-z35", "qumran-690_007", "dibco-2018-H04", "dibco-2017-H14"}) {
        const Page page = pageAt(*testData() / "pages" / name / "bands");
        const cv::Mat band = floatsOf(*page.bands[0], {{{}, page.source.size()}});
        const Distortion moved(band.size(), seed % 2 == 0 ? 2 : -2, seed < 3 ? 1.03 : 0.97, 10, seed);
        const auto found = findWarpOfSameFraming({*page.bands[0], *Band::fromImage(-moved.of(band))});
        std::cout << name << ": " << moved.missOf(found.value().warp) << " px\n";
        EXPECT_LT(moved.missOf(found.value().warp), 0.5) << name;
        ++seed;
    }
}

TEST_F(Alignment, TheTwoSidesOfARealLeafMeetWhereTheyArePublishedTo) {
    SKIP_WITHOUT_TEST_DATA();
    const AddedCapture added =
        withCapture(pageAt(*testData() / "pages/dibco-2017-H14/bands"),
                    capturesIn({{*testData() / "pages/dibco-2017-H12/bands"}, Origin::Back}).front());
    // The published map is affine, and the leaf is not flat.
    double gaps = 0;
    for (const cv::Point2d at : {cv::Point2d(300, 100), {1100, 150}, {600, 400}, {350, 650}, {1050, 600}}) {
        const cv::Point2d published(1082 - (0.9689 * at.x - 0.0082 * at.y - 118.7), 0.9998 * at.y + 7.3);
        gaps += cv::norm((*added.page.bands.back().correction->warp)(at)-published);
    }
    std::cout << gaps / 5 << " px\n";
    EXPECT_LT(gaps / 5, 3);
}

} // namespace
} // namespace npc::test
