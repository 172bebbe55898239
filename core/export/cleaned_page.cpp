#include "core/export/cleaned_page.hpp"

#include "core/export/json_text.hpp"
#include "core/support/error.hpp"
#include "core/support/translation.hpp"
#include "core/view/stretch.hpp"

#include <opencv2/core.hpp>

#include <algorithm>

namespace npc {
namespace {

/// A few tiles from all over the region.
std::vector<cv::Rect> probesOf(cv::Rect region) {
    const TileGrid grid(region.size());
    std::vector<cv::Rect> probes;
    for (int index = 0, step = grid.count() / 16 + 1; index < grid.count(); index += step) {
        probes.push_back(grid.rect(index) + region.tl());
    }
    return probes;
}

/// Eight bits stay as they are. Others share one range, which keeps the colours' balance.
std::vector<Stretch> sharedStretches(const std::vector<BandPtr>& channels) {
    ValueRange range{0, 255};
    if (channels[0]->format() != SampleFormat{}) {
        range = channels[0]->summary().usefulRange();
        for (const BandPtr& channel : channels) {
            range = {std::min(range.low, channel->summary().usefulRange().low),
                     std::max(range.high, channel->summary().usefulRange().high)};
        }
    }
    std::vector<Stretch> stretches;
    std::ranges::transform(channels, std::back_inserter(stretches),
                           [&](const BandPtr& channel) { return Stretch(*channel, {range}); });
    return stretches;
}

std::function<cv::Mat(cv::Rect)> cleanedPixels(const std::vector<BandPtr>& channels,
                                               const Segmentation& segmentation, Cleaning cleaning) {
    const cv::Rect page({}, channels[0]->size());
    const auto partOf = [channels, stretches = sharedStretches(channels),
                         idsOf = remembering(segmentation, page.size())](cv::Rect area) {
        std::vector<cv::Mat> planes(channels.size());
        std::ranges::transform(
            channels, stretches, planes.begin(),
            [&](const BandPtr& band, const Stretch& stretch) { return stretch.apply(band->region(area)); });
        SegmentedPicture part{{}, idsOf(area)};
        cv::merge(planes, part.pixels);
        return part;
    };
    std::vector<SegmentedPicture> probes;
    std::ranges::transform(probesOf(page), std::back_inserter(probes), partOf);
    const int fringe = std::clamp(std::max(page.width, page.height) / 1500, 2, 6);
    return [partOf, page, cleaner = PageCleaner(probes, cleaning, fringe)](cv::Rect area) {
        const cv::Rect wider = withMargin(area, PageCleaner::margin) & page;
        return cleaner.cleaned(partOf(wider))(area - wider.tl());
    };
}

} // namespace

ClassId bleedThroughOf(const ClassList& classes, const std::vector<ClassId>& painted) {
    for (const ClassId id : painted) {
        const std::string name = classes.get(id).name;
        if (asciiLower(name).starts_with("bleed") || name == translated("Bleed-through")) {
            return id;
        }
    }
    return noClass;
}

Cleaning usualCleaning(const ClassList& classes, std::vector<ClassId> painted,
                       const Segmentation& segmentation, cv::Rect region, ClassId removed) {
    removed = removed == noClass ? bleedThroughOf(classes, painted) : removed;
    std::erase(painted, removed);
    std::array<std::int64_t, classIdCount> covered{};
    for (const cv::Rect& probe : probesOf(region)) {
        const cv::Mat found = segmentation(probe);
        std::ranges::for_each(painted, [&](ClassId id) { covered[id] += cv::countNonZero(found == id); });
    }
    const ClassId parchment = std::ranges::max(painted, {}, [&](ClassId id) { return covered[id]; });
    std::erase(painted, parchment);
    return {removed != noClass ? removed : painted.back(), parchment};
}

std::vector<int> bandsToClean(const PageSource& page, int index) {
    const auto red = std::ranges::find_if(page.bands, [&](const BandSource& band) {
        return band.fromColour && band.channel == 0 &&
               (!page.bands[index].fromColour || band.plane == page.bands[index].plane);
    });
    std::vector<int> colours;
    for (int channel = 0; red != page.bands.end() && channel < 3; ++channel) {
        if (const auto found = indexOfStored({red->plane, channel, "", {}}, page.bands)) {
            colours.push_back(*found);
        }
    }
    return colours.size() == 3 ? colours : std::vector{index};
}

StreamedImage cleanedImage(const PageSource& page, const std::vector<BandPtr>& channels,
                           const ClassList& classes, const Segmentation& segmentation, Cleaning cleaning) {
    if (cleaning.removed == cleaning.parchment) {
        throw Error(translated("the class to remove cannot also be the one to fill with"));
    }
    const auto quoted = [&](ClassId id) {
        return Json(classes.get(id).name).dump(-1, ' ', true, Json::error_handler_t::replace);
    };
    StreamedImage image = exportOfPage(page, "cleaned");
    image.type = CV_8UC(static_cast<int>(channels.size()));
    image.pixels = cleanedPixels(channels, segmentation, cleaning);
    image.metadata["Description"] =
        fmt::format("Digitally altered image: NPC Studio replaced the class {} with the surrounding {}. It "
                    "does not show the object as it is.",
                    quoted(cleaning.removed), quoted(cleaning.parchment));
    return image;
}

} // namespace npc
