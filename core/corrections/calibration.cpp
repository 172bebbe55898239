#include "core/corrections/calibration.hpp"

#include "core/formats/image_file.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"
#include "core/survey/counterparts.hpp"
#include "core/survey/survey.hpp"

#include <algorithm>

namespace npc {
namespace {

/// Names that would keep a file out of a page ("flat", "dark") are just what is wanted here.
std::vector<BandSource> framesIn(const Path& place, const PageSource& page, const Job& job) {
    std::vector<BandSource> frames;
    for (const Candidate& candidate :
         place.empty() ? std::vector<Candidate>() : surveyInputs({place}, {}, job).candidates) {
        if (candidate.broken) {
            throw FileError(candidate.file, candidate.reason);
        }
        if (candidate.band && !fitsAsFrame(*candidate.band->plane, page.size())) {
            throw FileError(candidate.file,
                            formatted("its size is {}, but that of the page is {}",
                                      sizeText(candidate.band->size()), sizeText(page.size())));
        }
        if (candidate.band && !indexOfStored(*candidate.band, page.bands)) {
            frames.push_back(*candidate.band);
        }
    }
    if (!place.empty() && frames.empty()) {
        throw FileError(place, translated("there are no calibration images here"));
    }
    std::ranges::stable_sort(frames, standsBefore);
    return frames;
}

std::optional<BandSource> frameFor(const PageSource& page, int index, const std::vector<BandSource>& frames,
                                   const Path& place) {
    if (frames.size() <= 1) {
        return frames.empty() ? std::nullopt : std::optional(frames.front());
    }
    const auto found = counterpartOf(page.bands, index, frames);
    if (!found) {
        throw FileError(place, formatted("none of its images has the wavelength or the name of the band {}",
                                         page.bands[index].name));
    }
    return frames[*found];
}

} // namespace

PageSource withCalibration(PageSource page, const CalibrationFrames& places, const Job& job) {
    const auto assign = [&](const std::optional<Path>& place, std::optional<BandSource> Correction::* frame) {
        if (!place) {
            return;
        }
        const std::vector<BandSource> frames = framesIn(*place, page, job);
        for (int index = 0; index < std::ssize(page.bands) && !page.bands[index].derivation &&
                            page.bands[index].origin() == Origin::Own;
             ++index) {
            page.bands[index].changeCorrection(
                [&](Correction& correction) { correction.*frame = frameFor(page, index, frames, *place); });
        }
    };
    assign(places.flats, &Correction::flat);
    assign(places.darks, &Correction::dark);
    page.refreshDerivations();
    return page;
}

} // namespace npc
