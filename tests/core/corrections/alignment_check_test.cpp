#include "core/bands/page_bands.hpp"
#include "core/corrections/band_registration.hpp"
#include "core/corrections/captures.hpp"
#include "core/page/alignment_findings.hpp"
#include "core/project/open_project.hpp"
#include "tests/core/bands/derived_fixture.hpp"
#include "tests/support/warps.hpp"

namespace npc::test {
namespace {

class AlignmentCheck : public Derived {
protected:
    static cv::Mat noisy(const cv::Mat& values, int seed) {
        return values + noise(values.size(), CV_32F, 0, 10, seed);
    }

    /// `values` with one piece moved.
    static cv::Mat torn(const cv::Mat& values, cv::Rect piece, cv::Point by) {
        cv::Mat result = values.clone();
        result(piece) = 200;
        values(piece).copyTo(result(piece + by));
        return result;
    }

    cv::Mat writing = scribbles(1, {900, 700});
};

TEST_F(AlignmentCheck, APieceThatMovedByItselfIsAFindingAndIsKeptInTheProject) {
    const cv::Rect piece(560, 0, 325, 690);
    const Page page = pageOf({noisy(writing, 1), noisy(writing, 2), noisy(torn(writing, piece, {9, 6}), 3)});
    for (const bool shiftsAlone : {false, true}) {
        const Registration result = registerBands(page, {.shiftsAlone = shiftsAlone});
        EXPECT_THAT(result.account(),
                    AllOf(HasSubstr("still out of line by (+9, +6)"), Not(HasSubstr("no band is"))));
        const std::vector<Finding> findings = alignmentFindings(result.page.bands).findings;
        ASSERT_EQ(findings.size(), 1U);
        EXPECT_GT((*findings[0].box & piece).area(), 0.75 * (*findings[0].box | piece).area());

        Project project;
        project.setPage(result.page);
        project.labelling = {ClassList::forNewPage(), LabelMap(writing.size())};
        ProjectWriter(path("page.npc")).save(project);
        EXPECT_EQ(alignmentFindings(OpenProject(path("page.npc")).located.page.bands).findings, findings);
    }
}

TEST_F(AlignmentCheck, AFragmentBesideARulerIsPointedOutAndFollowedOnceItIsTheRegion) {
    const cv::Rect fragment(380, 330, 170, 150);
    cv::Mat scene(writing.size(), CV_32F, 200);
    writing(fragment).copyTo(scene(fragment));
    writing.rowRange(0, 260).copyTo(scene.rowRange(0, 260));
    for (const cv::Point by : {cv::Point(7, -5), cv::Point(24, 19)}) {
        const Page page = pageOf({noisy(scene, 1), noisy(scene, 2), noisy(torn(scene, fragment, by), 3)});
        const Registration whole = registerBands(page);
        const BandSource& band = whole.page.bands[2];
        const cv::Point2d middle = (fragment.tl() + fragment.br()) / 2;
        const bool isFollowed = band.correction && band.correction->warp &&
                                cv::norm((*band.correction->warp)(middle)-middle - cv::Point2d(by)) < 1;
        const bool isPointedOut =
            std::ranges::any_of(band.misaligned, [&](const auto& part) { return part.box.contains(middle); });
        EXPECT_TRUE(isFollowed || isPointedOut) << by << whole.account();

        const BandSource followed = registerBands(page, {fragment}).page.bands[2];
        ASSERT_TRUE(followed.correction) << by;
        EXPECT_LT(cv::norm(followed.correction->shift - cv::Point2d(by)), 0.3);
        EXPECT_THAT(followed.misaligned, IsEmpty());
    }
}

TEST_F(AlignmentCheck, ABlurredBandIsMovedOntoTheSharpOnes) {
    cv::Mat soft;
    cv::GaussianBlur(torn(writing, {20, 20, 860, 660}, {3, -2}), soft, {}, 3);
    const Registration result =
        registerBands(pageOf({noisy(3 * soft, 1), noisy(writing, 2), noisy(writing, 3)}));
    ASSERT_TRUE(result.page.bands[0].correction);
    EXPECT_FALSE(result.page.bands[1].correction || result.page.bands[2].correction);
}

TEST_F(AlignmentCheck, TheGoodBandsAreNotBlamedForOneThatIsUpsideDownOrMirrored) {
    for (const int flip : {-1, 0}) {
        cv::Mat odd;
        cv::flip(writing, odd, flip);
        const Page page = pageOf({odd, noisy(writing, 2), noisy(writing, 3), noisy(writing, 4)});
        const std::string name = page.source.bands[0].name;
        const Registration result = registerBands(page);
        EXPECT_EQ(result.unmatched, flip == 0 ? std::vector{name} : std::vector<std::string>());
        EXPECT_EQ(std::ranges::count_if(result.page.bands, &BandSource::isComputed), flip == 0 ? 0 : 1);
        EXPECT_FALSE(result.page.bands[1].correction);
        EXPECT_EQ(shiftsToWarnOf(page), flip == 0 ? "" : name + " is upside down");
    }
}

TEST_F(AlignmentCheck, ACaptureFromATiltedCameraIsAlignedFromTopToFoot) {
    const std::vector<cv::Point2f> corners{{0, 0}, {900, 0}, {900, 700}, {0, 700}};
    const std::vector<cv::Point2f> seen{{70, 30}, {830, 20}, {895, 690}, {5, 680}};
    cv::Mat tilted;
    cv::warpPerspective(writing, tilted, cv::getPerspectiveTransform(corners, seen), writing.size(),
                        cv::INTER_CUBIC, cv::BORDER_CONSTANT, 200);
    const AddedCapture added = withCapture(pageOf({noisy(writing, 1)}),
                                           capturesIn({{write("tilted.tif", noisy(tilted, 2))}}).front());
    const BandSource& band = added.page.bands.back();
    for (std::size_t i = 0; i < corners.size(); ++i) {
        EXPECT_LT(cv::norm((*band.correction->warp)(corners[i]) - cv::Point2d(seen[i])), 0.5) << i;
    }
    EXPECT_THAT(band.misaligned, IsEmpty());
    EXPECT_THAT(added.account, HasSubstr("tilted camera"));
}

TEST_F(AlignmentCheck, TheReportedCasesComeOutRight) {
    SKIP_WITHOUT_TEST_DATA();
    const auto pageIn = [](const char* place) {
        const PageSource source = proposedPage(surveyInputs({*testData() / "faults" / place}));
        return Page{source, loadPageBands(source.bands)};
    };
    for (const BandSource& band : registerBands(pageIn("soft-band/bands")).page.bands) {
        EXPECT_EQ(band.isComputed(), band.name == "365nm") << band.name;
    }
    EXPECT_THAT(registerBands(pageIn("torn-leaf/bands")).account(),
                HasSubstr("In 940nm, this part is still out of line by (+9, +6)"));
    const AddedCapture added = withCapture(
        pageIn("keystone/page.jpg"), capturesIn({{*testData() / "faults/keystone/tilted.jpg"}}).front());
    EXPECT_THAT(added.account, HasSubstr("tilted camera"));
    EXPECT_THAT(added.page.bands.back().misaligned, IsEmpty());
}

} // namespace
} // namespace npc::test
