#include "core/corrections/captures.hpp"

#include "core/bands/derived_band.hpp"
#include "core/bands/page_bands.hpp"
#include "core/corrections/alignment.hpp"
#include "core/corrections/alignment_check.hpp"
#include "core/corrections/sharpness.hpp"
#include "core/page/alignment_findings.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/translation.hpp"
#include "core/survey/counterparts.hpp"
#include "core/survey/survey.hpp"

namespace npc {
namespace {

/// The user's points are the start, and stand as they are where the pictures have nothing to add.
Warp warpByPoints(const PicturePair& pair, const std::vector<Match>& points, const Path& file,
                  const Job& job) {
    const Warp given =
        points.size() < 3 ? Warp{{}, {}, {}} : affineThrough(points, {pair.page.size(), pair.capture.size()});
    if (!given.isPlausible() || given.mirrors() != pair.otherSide) {
        throw NoMatch(file,
                      translated("the matching points do not fit together; give three or four that lie far "
                                 "apart and not in one line, each at the same mark in both pictures"));
    }
    const auto refined = findWarpNear(pair, given, job);
    return refined ? refined->warp : given;
}

} // namespace

std::vector<Capture> capturesOf(const std::vector<BandSource>& bands, Origin origin) {
    std::vector<Capture> captures;
    for (const BandSource& band : bands) {
        const auto same = std::ranges::find(captures, band.size(),
                                            [](const Capture& one) { return one.bands.front().size(); });
        (same == captures.end() ? captures.emplace_back(Capture{{}, origin}) : *same).bands.push_back(band);
    }
    return captures;
}

std::vector<Capture> capturesIn(const CaptureRequest& request, const Job& job) {
    const Survey survey = surveyInputs(request.inputs, {}, job);
    std::vector<BandSource> bands;
    for (const Candidate& candidate : survey.candidates) {
        if (candidate.broken) {
            throw FileError(candidate.file, candidate.reason);
        }
        if (candidate.taken()) {
            bands.push_back(*candidate.band);
        }
    }
    if (bands.empty()) {
        throw FileError(request.inputs.front(), translated("there are no band images here"));
    }
    std::vector<Capture> captures = capturesOf(bands, request.origin);
    captures.front().points = request.points;
    return captures;
}

void setAside(Survey& survey, const std::vector<CaptureRequest>& requests) {
    std::erase_if(survey.candidates, [&](const Candidate& candidate) {
        return std::ranges::any_of(requests, [&](const CaptureRequest& request) {
            return isSameFile(request.inputs.front(), candidate.file);
        });
    });
}

CaptureAlignment alignCapture(const Page& page, const Page& other, Origin origin,
                              const std::vector<Match>& points, const std::optional<cv::Rect>& region,
                              const Job& job) {
    const Path& file = other.source.bands.front().file();
    const int reference = sharpestOf(page, page.ownBands(), region);
    // Two pictures in the same light are most alike.
    const auto counterpart = counterpartOf(page.source.bands, reference, other.source.bands);
    const int moving = counterpart ? *counterpart : sharpestOf(other, other.ownBands());
    const bool back = origin == Origin::Back;
    const PicturePair pair{*page.bands[reference], *other.bands[moving], back, region};
    Warp warp;
    if (!points.empty()) {
        warp = warpByPoints(pair, points, file, job.part(0, 0.8));
    } else if (const auto found = findWarp(pair, job.part(0, 0.8))) {
        warp = found->warp;
    } else {
        throw NoMatch(
            file, back ? translated("too little shows through the leaf to match it with the page, or it is "
                                    "another leaf; nothing was added")
                       : translated("no trustworthy match with the page was found, so nothing was added"));
    }
    return {warp, checkAlignment(pair, warp, job), reference, moving};
}

AddedCapture withCapture(const Page& page, const Capture& capture, const std::optional<cv::Rect>& region,
                         const Job& job) {
    const Path& file = capture.bands.front().file();
    if (indexOfStored(capture.bands.front(), page.source.bands)) {
        throw FileError(file, translated("it is a band of this page already"));
    }
    const Page other{{"", capture.bands, {}, {}}, loadPageBands(capture.bands, {}, job.part(0, 0.4))};
    const auto [found, misaligned, reference, moving] =
        alignCapture(page, other, capture.origin, capture.points, region, job.part(0.4, 1));
    const auto warp = std::make_shared<const Warp>(found);
    const bool back = capture.origin == Origin::Back;
    std::vector<BandSource> bands = page.source.bands;
    for (BandSource band : capture.bands) {
        band.name = back ? "back:" + band.name : band.name;
        band.correction = std::make_shared<const Correction>(Correction{{}, {}, {}, warp, capture.origin});
        band.misaligned = misaligned;
        bands.push_back(band);
    }
    const std::string left = misalignmentText(std::span(bands).last(capture.bands.size()));
    AddedCapture added{makePage(page.source.title, bands),
                       formatted("aligned {}: {}", toUtf8(file.filename()), warpText(*warp)) +
                           (left.empty() ? "" : ". " + left),
                       {}};
    added.page.skipped = page.source.skipped;
    added.page.warnings = page.source.warnings;
    added.compared = {page.source.bands[reference].name,
                      added.page.bands[indexOfStored(capture.bands[moving], added.page.bands).value()].name};
    return added;
}

} // namespace npc
