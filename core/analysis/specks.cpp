#include "core/analysis/specks.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <map>
#include <set>

namespace npc {
namespace {

cv::Mat despeckled(const cv::Mat_<ClassId>& ids, SpeckSize largest) {
    cv::Mat_<ClassId> cleaned = ids.clone();
    std::array<bool, classIdCount> present{};
    std::for_each(ids[0], ids[0] + ids.total(), [&](ClassId id) { present[id] = true; });
    const cv::Rect bounds({}, ids.size());
    for (int id = 1; id < classIdCount; ++id) {
        if (!present[id]) {
            continue;
        }
        cv::Mat_<int> parts;
        cv::Mat_<int> facts;
        cv::Mat centres;
        const int count =
            cv::connectedComponentsWithStats(ids == id, parts, facts, centres, 8, CV_32S, cv::CCL_WU);
        for (int part = 1; part < count; ++part) {
            if (facts(part, cv::CC_STAT_AREA) > largest.pixels ||
                std::max(facts(part, cv::CC_STAT_WIDTH), facts(part, cv::CC_STAT_HEIGHT)) > largest.across) {
                continue;
            }
            const cv::Rect box(facts(part, cv::CC_STAT_LEFT), facts(part, cv::CC_STAT_TOP),
                               facts(part, cv::CC_STAT_WIDTH), facts(part, cv::CC_STAT_HEIGHT));
            std::map<ClassId, int> around;
            for (int i = 0; i < box.area(); ++i) {
                const cv::Point pixel = box.tl() + cv::Point(i % box.width, i / box.width);
                for (const cv::Point step : {cv::Point(1, 0), {-1, 0}, {0, 1}, {0, -1}}) {
                    if (parts(pixel) == part && bounds.contains(pixel + step) && ids(pixel + step) != id &&
                        ids(pixel + step) != noClass) {
                        ++around[ids(pixel + step)];
                    }
                }
            }
            if (!around.empty()) {
                cleaned(box).setTo(
                    std::ranges::max_element(around, {}, [](const auto& entry) { return entry.second; })
                        ->first,
                    parts(box) == part);
            }
        }
    }
    return cleaned;
}

} // namespace

SpeckSize SpeckSize::forPen(std::optional<double> width) {
    const double pen = width.value_or(5);
    return {std::max(2, cvRound(0.4 * pen * pen)), std::max(2, cvRound(1.2 * pen))};
}

Segmentation withoutSpecks(Segmentation segmentation, cv::Size page, SpeckSize largest) {
    if (largest.pixels == 0) {
        return segmentation;
    }
    return [segmentation = std::move(segmentation), page, largest](cv::Rect area) {
        // Whatever reaches from the area to the edge of this margin is too large to be a speck.
        const cv::Rect wider = withMargin(area, largest.across) & cv::Rect({}, page);
        return despeckled(segmentation(wider).clone(), largest)(area - wider.tl());
    };
}

} // namespace npc
