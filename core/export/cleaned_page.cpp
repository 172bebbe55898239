#include "core/export/cleaned_page.hpp"

#include "core/export/json_text.hpp"
#include "core/support/error.hpp"
#include "core/support/job.hpp"
#include "core/support/translation.hpp"
#include "core/view/stretch.hpp"

#include <opencv2/core.hpp>

#include <algorithm>

namespace npc {

std::vector<cv::Rect> probesOf(cv::Rect region) {
    const TileGrid grid(region.size());
    std::vector<cv::Rect> probes;
    for (int index = 0, step = grid.count() / 16 + 1; index < grid.count(); index += step) {
        probes.push_back(grid.rect(index) + region.tl());
    }
    return probes;
}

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

CleanedPage::CleanedPage(Layers source, Segmentation segmentation, LabelMap retouches, Cleaning cleaning)
    : source_(std::move(source)), bytesOf_(bytesOfLayers(source_)), segmentation_(std::move(segmentation)),
      retouches_(std::move(retouches)), cleaner_(cleanerFor(cleaning)) {}

PageCleaner CleanedPage::cleanerFor(Cleaning cleaning) const {
    if (cleaning.removed == cleaning.parchment) {
        throw Error(translated("the class to remove cannot also be the one to fill with"));
    }
    const cv::Size size = source_.front().first->size();
    const std::vector<cv::Rect> areas = probesOf({{}, size});
    std::vector<SegmentedPicture> probes(areas.size());
    parallelFor(static_cast<int>(areas.size()),
                [&](int i) { probes[i] = partOf(areas[i], bytesOf_({areas[i]})); });
    return {probes, cleaning, std::clamp(std::max(size.width, size.height) / 1500, 2, 6)};
}

cv::Rect CleanedPage::around(cv::Rect area, int level) const {
    return withMargin(area, PageCleaner::margin >> level) &
           source_.front().first->layout().grid(level).bounds();
}

SegmentedPicture CleanedPage::partOf(cv::Rect area, cv::Mat pixels) const {
    return {std::move(pixels), segmentation_(area), retouches_.region(area)};
}

cv::Mat CleanedPage::bytes(cv::Rect area) const {
    const cv::Rect wider = around(area);
    return cleaner_.cleaned(partOf(wider, bytesOf_({wider})))(area - wider.tl());
}

cv::Mat CleanedPage::stored(cv::Rect area) const {
    const cv::Rect wider = around(area);
    const ValueRange range = source_.front().second.range.value();
    const double step = std::max(range.width(), 1e-30) / 255;
    std::vector<cv::Mat> scaled;
    std::vector<cv::Mat> raw;
    for (const auto& [band, levels] : source_) {
        cv::patchNaNs(scaled.emplace_back((floatsOf(*band, {wider}) - range.low) / step));
        raw.push_back(band->region(area));
    }
    cv::Mat before;
    cv::Mat values;
    cv::merge(scaled, before);
    cv::merge(raw, values);
    // Only the change is scaled back, so that all other pixels keep their very values.
    const cv::Mat change = cleaner_.cleaned(partOf(wider, before)) - before;
    cv::add(values, change(area - wider.tl()) * step, values, cv::noArray(), values.depth());
    return values;
}

cv::Mat CleanedPage::sketch(const LevelArea& part,
                            const std::function<cv::Mat(const LevelArea&)>& idsOf) const {
    const cv::Rect wider = around(part.area, part.level);
    return cleaner_.cleaned({bytesOf_({wider, part.level, part.reduction}), idsOf({wider, part.level})})(
        part.area - wider.tl());
}

std::string alterationText(const ClassList& classes, Cleaning cleaning) {
    const auto quoted = [&](ClassId id) {
        return Json(classes.get(id).name).dump(-1, ' ', true, Json::error_handler_t::replace);
    };
    return fmt::format(
        "Digitally altered image: NPC Studio replaced the class {} with the surrounding {}. It "
        "does not show the object as it is.",
        quoted(cleaning.removed), quoted(cleaning.parchment));
}

} // namespace npc
