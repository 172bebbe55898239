#include "core/corrections/band_fits.hpp"

#include "core/bands/warped_values.hpp"
#include "core/corrections/alignment.hpp"
#include "core/corrections/sharpness.hpp"

#include <ranges>

namespace npc {
namespace {

std::optional<FittedWarp> matchBands(const PicturePair& pair, const Job& job) {
    constexpr int patches = 60;
    const auto fitted = findSlightShift(pair, patches, job);
    return fitted ? fitted : findWarpOfSameFraming(pair, job);
}

/// Outwards from the reference. A band that shares too little with it is matched with its neighbour, once
/// that is in line.
BandFits fitsTo(int reference, const Page& page, const std::optional<cv::Rect>& region, const Job& job) {
    const std::vector<int> indices = page.ownBands();
    const cv::Size size = page.source.size();
    BandFits fits{reference, {{reference, {{size, size}, {}, WarpModel::Same}}}};
    for (const int step : {1, -1}) {
        int neighbour = reference;
        for (int index = reference + step; index >= indices.front() && index <= indices.back();
             index += step) {
            const Band& band = *page.bands[index];
            int partner = reference;
            auto fitted = matchBands({*page.bands[reference], band, false, region}, job.silent());
            if (!fitted && neighbour != reference) {
                partner = neighbour;
                fitted = matchBands({*warpedBand(page.bands[neighbour], fits.ofBands.at(neighbour).warp),
                                     band, false, region},
                                    job.silent());
            }
            if (fitted) {
                fits.ofBands.emplace(index, *fitted);
                fits.matchedWith[index] = partner;
                neighbour = index;
            }
            job.report(static_cast<double>(fits.ofBands.size()) / static_cast<double>(indices.size()));
        }
    }
    return fits;
}

/// Of those with a `sharpness`, the band that lies nearest to all others. Among equals it is the first that
/// is not much softer than the sharpest of them.
int centralBandOf(const BandFits& fits, const std::map<int, double>& sharpness) {
    constexpr double equalWithin = 0.1; // Pixels for each band.
    constexpr double sharpEnough = 0.7;
    std::map<int, double> distances;
    for (const auto& [index, one] : fits.ofBands) {
        for (const auto& other : fits.ofBands) {
            distances[index] +=
                gapBetweenWarps(one.warp, other.second.warp) / static_cast<double>(fits.ofBands.size());
        }
    }
    std::erase_if(distances, [&](const auto& one) { return !sharpness.contains(one.first); });
    const double least = std::ranges::min(distances | std::views::values);
    std::erase_if(distances, [&](const auto& one) { return one.second > least + equalWithin; });
    const auto sharpnessOf = [&](const auto& one) { return sharpness.at(one.first); };
    const double sharpest = sharpnessOf(*std::ranges::max_element(distances, {}, sharpnessOf));
    return std::ranges::find_if(distances,
                                [&](const auto& one) { return sharpnessOf(one) >= sharpEnough * sharpest; })
        ->first;
}

} // namespace

BandPtr warpedBand(const BandPtr& band, const Warp& warp) {
    return warp == Warp{band->size(), band->size()}
               ? band
               : computedBand(warp.page, band->summary(), [band, warp](const LevelArea& part) {
                     return warpedValues([&](const LevelArea& own) { return floatsOf(*band, own); }, warp,
                                         part);
                 });
}

double gapBetweenWarps(const Warp& a, const Warp& b) {
    const auto [width, height] = cv::Size2d(a.page);
    double sum = 0;
    for (const cv::Point2d place :
         {cv::Point2d(), {width, 0}, {0, height}, {width, height}, {width / 2, height / 2}}) {
        sum += cv::norm(a(place) - b(place));
    }
    return sum / 5;
}

BandFits fitBands(const Page& page, const std::optional<cv::Rect>& region, const Job& job,
                  std::optional<int> barred) {
    std::vector<int> candidates = page.ownBands();
    const std::size_t count = candidates.size();
    std::erase(candidates, barred);
    std::map<int, double> sharpness;
    for (int at = 0; const double figure : sharpnessOfBands(page, candidates, region)) {
        sharpness[candidates[at++]] = figure;
    }
    // The sharpest band may be the one that matches no other.
    constexpr int mostTries = 3;
    BandFits best;
    for (int tries = 0; tries < mostTries && !candidates.empty() && 2 * best.ofBands.size() <= count;
         ++tries) {
        const BandFits fits =
            fitsTo(std::ranges::max(candidates, {}, [&](int index) { return sharpness[index]; }), page,
                   region, tries == 0 ? job.part(0, 0.6) : job.silent());
        std::erase_if(candidates, [&](int index) { return fits.ofBands.contains(index); });
        best = fits.ofBands.size() > best.ofBands.size() ? fits : best;
    }
    const int central = centralBandOf(best, sharpness);
    const FittedWarp& ofCentral = best.ofBands.at(central);
    return ofCentral.model == WarpModel::Same && cv::norm(ofCentral.meanShift()) < 0.1
               ? best
               : fitsTo(central, page, region, job.part(0.6, 1));
}

} // namespace npc
