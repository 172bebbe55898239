#include "core/corrections/band_registration.hpp"
#include "core/corrections/calibration.hpp"
#include "core/project/open_project.hpp"
#include "tests/core/bands/derived_fixture.hpp"
#include "tests/support/warps.hpp"

namespace npc::test {
namespace {

using Corrections = Derived;

std::vector<std::optional<cv::Point2d>> measureShifts(const Page& page) {
    const Registration result = registerBands(page, {.shiftsAlone = true});
    std::vector<std::optional<cv::Point2d>> shifts;
    shifts.reserve(result.page.bands.size());
    for (const BandSource& band : result.page.bands) {
        shifts.push_back(std::ranges::count(result.unmatched, band.name) > 0
                             ? std::nullopt
                             : std::optional(band.correction ? band.correction->shift : cv::Point2d()));
    }
    return shifts;
}

TEST_F(Corrections, AShiftedColourImageMovesWithItsGrey) {
    const cv::Mat writing = scribbles();
    cv::Mat moved;
    cv::warpAffine(writing, moved, cv::Matx23d(1, 0, 3, 0, 1, 0), writing.size(), cv::INTER_NEAREST,
                   cv::BORDER_REFLECT);
    cv::Mat colour;
    cv::merge(std::vector<cv::Mat>{cv::Mat1b(moved), cv::Mat1b(moved * 0.9), cv::Mat1b(moved * 0.7)}, colour);
    write("bands/b_900nm.tif", colour);
    const Page loaded = pageOf(std::vector(5, writing));
    const auto shift = measureShifts(loaded)[loaded.source.indexOf("b_900nm:L")];
    EXPECT_LT(cv::norm(shift.value() - cv::Point2d(3, 0)), 0.25);
}

TEST_F(Corrections, OneShiftedBandAmongManyIsWarnedOfHoweverFarItLies) {
    const cv::Mat writing = scribbles();
    for (const double shift : {0.0, 0.4, 1.0, 6.0, 25.0}) {
        std::vector<cv::Mat> bands(8);
        std::ranges::generate(bands, [&] { return writing.clone(); });
        cv::warpAffine(writing, bands[5], cv::Matx23d(1, 0, shift, 0, 1, 0), writing.size(), cv::INTER_CUBIC,
                       cv::BORDER_REFLECT);
        const Page loaded = pageOf(bands);
        const std::string warning = shiftsToWarnOf(loaded);
        EXPECT_EQ(warning.empty(), shift < 0.75) << shift;
        EXPECT_EQ(warning, shift < 0.75 ? "" : registerBands(loaded).done.at(0)) << shift;
    }
}

TEST_F(Corrections, KnownShiftsAreRecoveredAndTakenOut) {
    const cv::Mat writing = scribbles();
    const std::vector<cv::Point2d> known{{0, 0}, {0, 0}, {0, 0}, {2.4, -1.3}, {-17.5, 9.75}, {0.5, 0.5}};
    std::vector<cv::Mat> bands(known.size());
    for (std::size_t i = 0; i < known.size(); ++i) {
        cv::warpAffine(writing, bands[i], cv::Matx23d(1, 0, known[i].x, 0, 1, known[i].y), writing.size(),
                       cv::INTER_CUBIC, cv::BORDER_REFLECT);
        bands[i] = (i == 3 ? cv::Mat(300 - bands[i] / 2) : bands[i]) +
                   noise(writing.size(), CV_32F, 0, 10, static_cast<int>(i) + 1);
    }
    const Page loaded = pageOf(bands);
    const auto shifts = measureShifts(loaded);
    const PageSource page = registerBands(loaded, {.shiftsAlone = true}).page;
    const auto left = measureShifts({loaded.source, loadPageBands(page.bands)});
    for (std::size_t i = 0; i < known.size(); ++i) {
        EXPECT_LT(cv::norm(shifts[i].value() - known[i]), 0.25) << i;
        EXPECT_LT(cv::norm(left[i].value()), 0.25) << i;
    }
}

TEST_F(Corrections, FlatsAndDarksAreUndoneAndAllOfItIsKeptInTheProject) {
    const cv::Mat scene = cv::Mat_<float>(bandOver(truth, 600, 1));
    const cv::Mat dark = noise(truth.size(), CV_32F, 50, 500);
    const std::array lights{clouds(0.5, 1.5, 1), clouds(0.5, 1.5, 2)};
    const Page raw = pageOf({scene.mul(lights[0]) + dark, scene.mul(lights[1]) + dark});
    write("flats/flat_410nm.tif", lights[1] * 3000 + dark);
    write("flats/flat_400nm.tif", lights[0] * 3000 + dark);
    // One after the other, since giving one kind of frame must not take the other away.
    const PageSource page =
        withCalibration(withCalibration(raw.source, {path("flats"), {}}), {{}, write("dark.tif", dark)});
    const Page loaded = withDerivedBands({page, loadPageBands(page.bands), raw.labelling},
                                         std::array{DerivedKind::Flatten, DerivedKind::Best}, {});
    EXPECT_TRUE(samePixels(whole(loaded.bands[1]), scene * cv::mean(lights[1])[0], 0.05));

    Project project;
    project.setPage(loaded.source);
    project.labelling = {ClassList::forNewPage(), labels};
    ProjectWriter(path("page.npc")).save(project);
    const std::vector<BandPtr> again = loadPageBands(OpenProject(path("page.npc")).located.page.bands);
    ASSERT_EQ(again.size(), 5U);
    for (std::size_t i = 0; i < again.size(); ++i) {
        EXPECT_TRUE(samePixels(whole(again[i]), whole(loaded.bands[i])));
    }
}

} // namespace
} // namespace npc::test
