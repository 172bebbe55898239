#include "core/corrections/captures.hpp"

#include "core/bands/derived_band.hpp"
#include "core/bands/page_bands.hpp"
#include "core/corrections/alignment.hpp"
#include "core/corrections/registration.hpp"
#include "core/support/atomic_file.hpp"
#include "core/support/translation.hpp"
#include "core/survey/survey.hpp"

namespace npc {
namespace {

/// The user's points are the start, and stand as they are where the pictures have nothing to add.
Warp warpByPoints(const PicturePair& pair, const Capture& capture, const Job& job) {
    const Warp given = capture.points.size() < 3
                           ? Warp{{}, {}, {}}
                           : affineThrough(capture.points, {pair.page.size(), pair.capture.size()});
    if (!given.isPlausible() || given.mirrors() != pair.otherSide) {
        throw NoMatch(capture.bands.front().file(),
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

AddedCapture withCapture(const Page& page, const Capture& capture, const Job& job) {
    const Path& file = capture.bands.front().file();
    if (indexOfStored(capture.bands.front(), page.source.bands)) {
        throw FileError(file, translated("it is a band of this page already"));
    }
    const Page other{{"", capture.bands, {}, {}}, loadPageBands(capture.bands, {}, job.part(0, 0.4))};
    const int reference = sharpestOf(page, page.ownBands());
    const int moving = sharpestOf(other, other.captured());
    const bool back = capture.origin == Origin::Back;
    const PicturePair pair{*page.bandsAt({reference}).front(), *other.bands[moving], back};

    std::shared_ptr<const Warp> warp;
    if (!capture.points.empty()) {
        warp = std::make_shared<const Warp>(warpByPoints(pair, capture, job.part(0.4, 1)));
    } else if (const auto found = findWarp(pair, job.part(0.4, 1))) {
        warp = std::make_shared<const Warp>(found->warp);
    } else {
        throw NoMatch(
            file, back ? translated("too little shows through the leaf to match it with the page, or it is "
                                    "another leaf; nothing was added")
                       : translated("no trustworthy match with the page was found, so nothing was added"));
    }
    std::vector<BandSource> bands = page.source.bands;
    for (BandSource band : capture.bands) {
        band.name = back ? "back:" + band.name : band.name;
        band.correction = std::make_shared<const Correction>(Correction{{}, {}, {}, warp, capture.origin});
        bands.push_back(band);
    }
    AddedCapture added{makePage(page.source.title, bands),
                       formatted("aligned {}: {}", toUtf8(file.filename()), warpText(*warp)),
                       {}};
    added.page.skipped = page.source.skipped;
    added.page.warnings = page.source.warnings;
    added.compared = {page.source.bands[reference].name,
                      added.page.bands[indexOfStored(capture.bands[moving], added.page.bands).value()].name};
    return added;
}

} // namespace npc
