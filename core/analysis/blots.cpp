#include "core/analysis/blots.hpp"

#include <opencv2/imgproc.hpp>

namespace npc {

Shape blotAt(const BlotClick& click, const Segmentation& segmentation, const std::vector<ShownBand>& shown,
             cv::Rect clip, const Job& job) {
    if (!clip.contains(click.pixel)) {
        return {};
    }
    const cv::Rect area = withMargin({click.pixel, cv::Size(1, 1)}, click.reach) & clip;
    const cv::Mat1b ids = segmentation(area).clone();
    std::array<int, classIdCount> counts{};
    std::for_each(ids.begin(), ids.end(), [&](ClassId id) { ++counts[id]; });
    const auto ground = std::ranges::max_element(counts) - counts.begin();

    const cv::Point clicked = click.pixel - area.tl();
    std::vector<cv::Point> marks;
    cv::findNonZero((ids != static_cast<double>(ground)) & (ids != click.target), marks);
    const auto distance = [&](cv::Point mark) { return cv::norm(mark - clicked); };
    const auto nearest = std::ranges::min_element(marks, {}, distance);
    if (nearest == marks.end() || distance(*nearest) > click.slack) {
        return floodFrom(shown, click.pixel, click.tolerance, area, job).shape;
    }
    constexpr std::uint8_t filled = 1;
    cv::Rect bounds;
    const auto patchOf = [&](cv::Mat mask) {
        cv::floodFill(mask, *nearest, filled, &bounds, {}, {}, 8);
        return mask;
    };
    // A small blot on its own is taken whole, though it may be speckled with several classes.
    constexpr int widestSpeckled = 24;
    cv::Mat patch = patchOf(ids != static_cast<double>(ground));
    if (std::max(bounds.width, bounds.height) > widestSpeckled) {
        patch = patchOf(ids == ids(*nearest));
    }
    const cv::Rect around = withMargin(bounds + area.tl(), 1) & clip;
    const bool runsOn = (around & area) != around;
    return shapeWhere(runsOn ? floodFrom(shown, *nearest + area.tl(), click.tolerance, area, job).shape
                             : rectangleShape(area),
                      patch == filled, area.tl());
}

} // namespace npc
