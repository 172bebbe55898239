#include "core/corrections/white_target.hpp"

#include "core/bands/page_bands.hpp"
#include "core/bands/reflectance.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"

#include <fmt/ranges.h>
#include <opencv2/imgproc.hpp>

#include <bit>

namespace npc {
namespace {

/// Many pixels lie at the top of what a sensor can give. That is near a power of two, though the file may
/// hold more.
bool isClipped(const Band& stored, cv::Rect box) {
    const double highest = stored.summary().extremes.high;
    const double fullScale =
        highest < 200
            ? HUGE_VAL
            : static_cast<double>(std::bit_ceil(static_cast<std::uint64_t>(std::min(highest, 1e18))));
    const cv::Mat1f values = valuesInBox(stored, box);
    const double share = cv::countNonZero(values >= highest - 1e-3) / static_cast<double>(values.total());
    return highest >= 0.97 * fullScale && share > 0.02;
}

/// By how much the lightest ninth of the box exceeds the darkest, as a share of the mean.
double unevennessOf(const Band& band, cv::Rect box) {
    cv::Mat1f ninths;
    cv::resize(valuesInBox(band, box), ninths, {3, 3}, 0, 0, cv::INTER_AREA);
    const auto [darkest, lightest] = std::minmax_element(ninths.begin(), ninths.end());
    return (*lightest - *darkest) / cv::mean(ninths)[0];
}

} // namespace

WhiteCorrection withWhiteTarget(const PageSource& page, const WhiteTarget& target, const Job& job) {
    constexpr int leastSide = 3;
    constexpr double mostUnevenness = 0.08;
    if ((target.box & cv::Rect({}, page.size())) != target.box ||
        std::min(target.box.width, target.box.height) < leastSide) {
        throw Error(formatted(
            "the white target must lie on the page, which is {}, and be at least {} pixels wide and high",
            sizeText(page.size()), leastSide));
    }
    WhiteCorrection result{page, {}};
    std::vector<BandSource> corrected;
    std::vector<BandSource> asStored;
    for (const int index : Page{page, {}}.frontBands()) {
        BandSource& band = result.page.bands[index];
        asStored.emplace_back(band).changeCorrection([](Correction& correction) {
            correction = {{}, {}, correction.shift, correction.warp, correction.origin};
        });
        band.changeCorrection([&](Correction& correction) { correction.white = target; });
        corrected.push_back(band);
    }
    result.page.refreshDerivations();
    const std::vector<BandPtr> stored = loadPageBands(asStored, {}, job.part(0, 0.5));
    const std::vector<BandPtr> reflectances = loadPageBands(corrected, {}, job.part(0.5, 1));
    std::vector<std::string> clipped;
    double unevenness = 0;
    for (std::size_t i = 0; i < stored.size(); ++i) {
        if (isClipped(*stored[i], target.box)) {
            clipped.push_back(corrected[i].name);
        }
        unevenness = std::max(unevenness, unevennessOf(*reflectances[i], target.box));
    }
    if (!clipped.empty()) {
        result.warnings.push_back(
            formatted("the white target is overexposed in {}, so the reflectance there comes out too high",
                      fmt::join(clipped, ", ")));
    }
    if (unevenness > mostUnevenness) {
        result.warnings.push_back(formatted("the white target is uneven by {:.0f}%; check that the box lies "
                                            "inside the target, and not in a shadow",
                                            100 * unevenness));
    }
    if (std::ranges::any_of(corrected, &BandSource::fromColour)) {
        result.warnings.emplace_back(
            translated("a colour photograph is taken to be in sRGB, so its reflectance is only approximate"));
    } else if (std::ranges::any_of(corrected,
                                   [](const BandSource& band) { return band.plane->format().bits <= 8; })) {
        result.warnings.emplace_back(translated("bands of 8 bits are taken to be in proportion to the light; "
                                                "if they were made for a screen, the reflectance is wrong"));
    }
    return result;
}

} // namespace npc
