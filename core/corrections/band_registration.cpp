#include "core/corrections/band_registration.hpp"

#include "core/bands/derived_band.hpp"
#include "core/bands/page_bands.hpp"
#include "core/corrections/alignment.hpp"
#include "core/corrections/registration.hpp"
#include "core/support/translation.hpp"

#include <fmt/ranges.h>

#include <map>

namespace npc {
namespace {

using Fits = std::map<int, FittedWarp>;

/// The mean distance between where two warps put the page's corners and middle.
double gapBetweenWarps(const Warp& a, const Warp& b) {
    const auto [width, height] = cv::Size2d(a.page);
    double sum = 0;
    for (const cv::Point2d place :
         {cv::Point2d(), {width, 0}, {0, height}, {width, height}, {width / 2, height / 2}}) {
        sum += cv::norm(a(place) - b(place));
    }
    return sum / 5;
}

std::optional<FittedWarp> matchBands(const Band& reference, const Band& band, const Job& job) {
    const PicturePair pair{reference, band};
    const auto fitted = findSlightShift(pair, job);
    return fitted ? fitted : findWarpOfSameFraming(pair, job);
}

/// Outwards from the anchor. A band that shares too little with it is matched with its neighbour, once that
/// is in line.
Fits fitsTo(int anchor, const Page& page, const Job& job) {
    const std::vector<int> indices = page.ownBands();
    const cv::Size size = page.source.size();
    Fits fits{{anchor, {{size, size}, {}, WarpModel::Same}}};
    for (const int step : {1, -1}) {
        int neighbour = anchor;
        for (int index = anchor + step; index >= indices.front() && index <= indices.back(); index += step) {
            auto fitted = matchBands(*page.bands[anchor], *page.bands[index], job.silent());
            if (!fitted && neighbour != anchor) {
                const Correction inLine{{}, {}, {}, std::make_shared<const Warp>(fits.at(neighbour).warp)};
                fitted = matchBands(*correctBand(page.bands[neighbour], {}, {}, inLine, job.silent()),
                                    *page.bands[index], job.silent());
            }
            if (fitted) {
                fits.emplace(index, *fitted);
                neighbour = index;
            }
            job.report(static_cast<double>(fits.size()) / static_cast<double>(indices.size()));
        }
    }
    return fits;
}

/// The band that lies nearest to all others, the first of equals.
int middlemostOf(const Fits& fits) {
    return std::ranges::min_element(fits, {},
                                    [&](const auto& one) {
                                        double sum = 0;
                                        std::ranges::for_each(fits, [&](const auto& other) {
                                            sum += gapBetweenWarps(one.second.warp, other.second.warp);
                                        });
                                        return sum;
                                    })
        ->first;
}

Page withoutMoves(Page page) {
    for (const int index : page.ownBands()) {
        if (BandSource& band = page.source.bands[index]; band.correction && band.origin() == Origin::Own) {
            band.changeCorrection([](Correction& correction) {
                correction.shift = {};
                correction.warp.reset();
            });
            page.bands[index] = nullptr;
        }
    }
    return page;
}

} // namespace

std::string Registration::account() const {
    const std::string moved = done.empty()
                                  ? translated("no band is measurably shifted")
                                  : formatted("registered; these were shifted: {}", fmt::join(done, ". "));
    return unmatched.empty() ? moved
                             : formatted("{}. No trustworthy match was found for {}, which is left as it is",
                                         moved, fmt::join(unmatched, ", "));
}

Registration registerBands(const Page& page, const Job& job) {
    // From the stored pictures, so that no band is resampled twice.
    Page plain = withoutMoves(page);
    plain.bands = loadPageBands(plain.source.bands, plain.bands, job.part(0, 0.1));
    const std::vector<int> indices = plain.ownBands();
    Registration result{plain.source, {}, {}};
    if (indices.size() < 2) {
        return result;
    }
    const auto shifts = measureShifts(plain, job.part(0.1, 0.2));
    int anchor = sharpestOf(plain, indices);
    Fits fits = fitsTo(anchor, plain, job.part(0.2, 0.7));
    const bool shiftsSuffice =
        std::ranges::all_of(fits, [](const auto& one) { return one.second.model <= WarpModel::Shift; });
    if (const int middlemost = middlemostOf(fits);
        !shiftsSuffice && fits.at(middlemost).model != WarpModel::Same) {
        anchor = middlemost;
        fits = fitsTo(anchor, plain, job.part(0.7, 1));
    }
    // ECC measures a plain shift most finely.
    const cv::Point2d origin = shiftsSuffice && shifts[anchor] ? *shifts[anchor] : cv::Point2d();
    double farthest = 0;
    for (const int index : indices) {
        BandSource& band = result.page.bands[index];
        const auto fit = fits.find(index);
        if (fit == fits.end() && !(shiftsSuffice && shifts[index])) {
            result.unmatched.push_back(band.name);
            continue;
        }
        Warp warp = fit != fits.end() ? fit->second.warp : Warp{band.size(), band.size()};
        if (fit == fits.end() || fit->second.model <= WarpModel::Shift) {
            const cv::Point2d byPatches = warp({}) + origin;
            const cv::Point2d shift = shiftsSuffice && shifts[index] &&
                                              (fit == fits.end() || cv::norm(*shifts[index] - byPatches) < 1)
                                          ? *shifts[index]
                                          : byPatches;
            if (cv::norm(shift) < shiftWorthCorrecting) {
                continue;
            }
            band.changeCorrection([&](Correction& correction) { correction.shift = shift; });
            result.done.push_back(
                formatted("{} by ({:+.2f}, {:+.2f}) pixels", band.name, shift.x, shift.y) +
                (fit != fits.end() ? formatted("; {:.2f} pixels are left", warp.residual) : ""));
            warp.affine = {1, 0, shift.x, 0, 1, shift.y};
        } else {
            band.changeCorrection(
                [&](Correction& correction) { correction.warp = std::make_shared<const Warp>(warp); });
            result.done.push_back(formatted("{}: {}", band.name, warpText(warp)));
        }
        if (const double gap = gapBetweenWarps(warp, {warp.page, warp.capture}); gap > farthest) {
            farthest = gap;
            result.compared = {plain.source.bands[index == anchor ? middlemostOf(fits) : anchor].name,
                               band.name};
        }
    }
    result.page.refreshDerivations();
    return result;
}

} // namespace npc
