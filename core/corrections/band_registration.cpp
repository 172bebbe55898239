#include "core/corrections/band_registration.hpp"

#include "core/bands/derived_band.hpp"
#include "core/bands/page_bands.hpp"
#include "core/corrections/alignment.hpp"
#include "core/corrections/alignment_check.hpp"
#include "core/corrections/band_fits.hpp"
#include "core/corrections/sharpness.hpp"
#include "core/page/alignment_findings.hpp"
#include "core/support/translation.hpp"

#include <fmt/ranges.h>

namespace npc {
namespace {

// In pixels.
constexpr double shiftWorthCorrecting = 0.15;
constexpr double shiftWorthWarning = 0.75;

bool canShowShifts(const Page& page) {
    return page.ownBands().size() >= 2 && std::min(page.source.size().width, page.source.size().height) >= 48;
}

Page withoutMoves(Page page, bool keepWarps) {
    for (const int index : page.ownBands()) {
        BandSource& band = page.source.bands[index];
        band.misaligned.clear();
        if (band.correction && band.origin() == Origin::Own && !(keepWarps && band.correction->warp)) {
            band.changeCorrection([](Correction& correction) {
                correction.shift = {};
                correction.warp.reset();
            });
            page.bands[index] = nullptr;
        }
    }
    return page;
}

double movementOf(const Warp& warp) {
    return gapBetweenWarps(warp, {warp.page, warp.capture});
}

std::string shiftText(const BandSource& band, cv::Point2d shift) {
    return formatted("{} by ({:+.2f}, {:+.2f}) pixels", band.name, shift.x, shift.y);
}

/// The warp that is applied for a fit: none, a plain shift, or all of it.
Warp appliedWarpOf(const FittedWarp& fit, bool shiftsAlone) {
    if (fit.model > WarpModel::Shift && !shiftsAlone) {
        return fit.warp;
    }
    const bool isUpsideDown = cv::trace(fit.warp.linearPart()) < 0;
    const cv::Point2d shift =
        isUpsideDown || cv::norm(fit.meanShift()) < shiftWorthCorrecting ? cv::Point2d() : fit.meanShift();
    return {fit.warp.page, fit.warp.capture, {1, 0, shift.x, 0, 1, shift.y}};
}

std::int64_t areaOf(const std::vector<Misalignment>& parts) {
    std::int64_t pixels = 0;
    std::ranges::for_each(parts, [&](const Misalignment& part) { pixels += part.box.area(); });
    return pixels;
}

/// A plain shift may fit most of a leaf that has bent or torn. The full search then gets a try.
std::vector<Misalignment> checkAndImprove(const PicturePair& pair, FittedWarp& fit, bool shiftsAlone,
                                          const Job& job) {
    std::vector<Misalignment> parts = checkAlignment(pair, appliedWarpOf(fit, shiftsAlone), job);
    if (const auto bent = parts.empty() || shiftsAlone || fit.model > WarpModel::Shift
                              ? std::nullopt
                              : findWarpNear(pair, fit.warp, job);
        bent && bent->model > WarpModel::Shift) {
        if (std::vector<Misalignment> left = checkAlignment(pair, bent->warp, job); left.empty()) {
            fit = *bent;
            return left;
        }
    }
    return parts;
}

Registration registrationBy(BandFits fits, const Page& plain, const RegistrationRequest& request,
                            const Job& job) {
    const std::vector<int> indices = plain.ownBands();
    Registration result{plain.source, {}, {}};
    std::pair<std::int64_t, double> worst;
    for (const int index : indices) {
        job.report(index / static_cast<double>(indices.size()));
        BandSource& band = result.page.bands[index];
        if (!fits.ofBands.contains(index)) {
            result.unmatched.push_back(band.name);
        }
        if (!fits.matchedWith.contains(index)) {
            continue;
        }
        FittedWarp& fit = fits.ofBands.at(index);
        const int partner = fits.matchedWith.at(index);
        band.misaligned = checkAndImprove({*warpedBand(plain.bands[partner], fits.ofBands.at(partner).warp),
                                           *plain.bands[index], false, request.region},
                                          fit, request.shiftsAlone, job.silent());
        const Warp warp = appliedWarpOf(fit, request.shiftsAlone);
        if (fit.model > WarpModel::Shift && !request.shiftsAlone) {
            band.changeCorrection(
                [&](Correction& correction) { correction.warp = std::make_shared<const Warp>(warp); });
            result.done.push_back(formatted("{}: {}", band.name, warpText(warp)));
        } else if (const cv::Point2d shift = warp({});
                   shift != cv::Point2d() && !(band.correction && band.correction->warp)) {
            band.changeCorrection([&](Correction& correction) { correction.shift = shift; });
            result.done.push_back(shiftText(band, shift));
        }
        if (const std::pair need(areaOf(band.misaligned), movementOf(warp)); need > worst) {
            worst = need;
            result.compared = {plain.source.bands[fits.reference].name, band.name};
        }
    }
    result.page.refreshDerivations();
    return result;
}

} // namespace

std::string Registration::account() const {
    std::vector<std::string> sentences;
    if (!done.empty()) {
        sentences.push_back(formatted("registered; these were shifted: {}", fmt::join(done, ". ")));
    }
    if (!unmatched.empty()) {
        sentences.push_back(formatted("No trustworthy match was found for {}, which is left as it is",
                                      fmt::join(unmatched, ", ")));
    }
    if (const std::string left = misalignmentText(page.bands); !left.empty()) {
        sentences.push_back(left);
    }
    return sentences.empty() ? translated("no band is measurably shifted")
                             : fmt::format("{}", fmt::join(sentences, ". "));
}

Registration registerBands(const Page& page, const RegistrationRequest& request, const Job& job) {
    // From the stored pictures, so that no band is resampled twice.
    Page plain = withoutMoves(page, request.shiftsAlone);
    plain.bands = loadPageBands(plain.source.bands, plain.bands, job.part(0, 0.1));
    const std::vector<int> indices = plain.ownBands();
    if (indices.size() < 2) {
        return {plain.source, {}, {}};
    }
    const BandFits fits = fitBands(plain, request.region, job.part(0.1, 0.5));
    Registration result = registrationBy(fits, plain, request, job.part(0.5, 0.9));
    const auto disagreeing = [](const Registration& one) {
        return std::ranges::count_if(
                   one.page.bands,
                   [](const BandSource& band) { return !band.misaligned.empty() || band.isResampled(); }) +
               std::ssize(one.unmatched);
    };
    // Where most bands disagree with the reference in some part, it is that part of the reference that has
    // moved.
    if (2 * disagreeing(result) > std::ssize(indices) && !misalignmentText(result.page.bands).empty()) {
        Registration other = registrationBy(fitBands(plain, request.region, job.silent(), fits.reference),
                                            plain, request, job.part(0.9, 1));
        return disagreeing(other) < disagreeing(result) ? other : result;
    }
    return result;
}

std::string shiftsToWarnOf(const Page& page, const Job& job) {
    if (!canShowShifts(page)) {
        return {};
    }
    constexpr int patches = 16;
    const std::vector<int> indices = page.ownBands();
    const int reference = sharpestOf(page, indices);
    const auto looksInLine = [&](int index) {
        const PicturePair pair{*page.bands[reference], *page.bands[index]};
        auto fit = findSlightShift(pair, patches, job.silent());
        fit = fit ? fit : findWarpOfSameFraming(pair, job.silent());
        // Under half, since two bands may lie on opposite sides of the reference.
        return !fit || movementOf(appliedWarpOf(*fit, false)) < 0.4 * shiftWorthWarning;
    };
    if (std::ranges::all_of(indices, [&](int index) { return index == reference || looksInLine(index); })) {
        return {};
    }
    std::vector<std::string> parts;
    for (const auto& [index, fit] : fitBands(page, {}, job).ofBands) {
        const Warp warp = appliedWarpOf(fit, false);
        if (const BandSource& band = page.source.bands[index]; movementOf(warp) >= shiftWorthWarning) {
            parts.push_back(fit.model <= WarpModel::Shift ? shiftText(band, warp({}))
                            : cv::trace(warp.linearPart()) < 0
                                ? formatted("{} is upside down", band.name)
                                : formatted("{} by about {:.1f} pixels", band.name, movementOf(warp)));
        }
    }
    return fmt::format("{}", fmt::join(parts, ", "));
}

} // namespace npc
