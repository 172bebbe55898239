#include "core/analysis/blots.hpp"

#include <opencv2/imgproc.hpp>

namespace npc {

namespace {

/// The one of `pixels` that looks least like the usual tone of `area`, if any differs by more than the
/// tolerance. All are counted from the area's corner.
std::optional<cv::Point> mostUnusualOf(std::span<const cv::Point> pixels, const std::vector<ShownBand>& shown,
                                       cv::Rect area, double tolerance) {
    std::optional<cv::Point> found;
    for (const auto& [band, range] : shown) {
        const cv::Mat1d values = band->region(area);
        std::vector<double> valid;
        std::copy_if(values.begin(), values.end(), std::back_inserter(valid),
                     [&format = band->format()](double value) { return format.isValid(value); });
        if (valid.empty()) {
            continue;
        }
        const auto median = valid.begin() + std::ssize(valid) / 2;
        std::ranges::nth_element(valid, median);
        for (const cv::Point pixel : pixels) {
            const double departure = std::abs(values(pixel) - *median) / range.width();
            if (departure > tolerance && band->format().isValid(values(pixel))) {
                tolerance = departure;
                found = pixel;
            }
        }
    }
    return found;
}

std::vector<cv::Point> pixelsIn(const cv::Mat& mask) {
    std::vector<cv::Point> pixels;
    cv::findNonZero(mask, pixels);
    return pixels;
}

/// Marks `shape` in a mask of `area`, unless it is wider or taller than `widest`.
void markIfSmall(const Shape& shape, int widest, cv::Rect area, cv::Mat mask) {
    cv::Rect bounds;
    const auto rectOf = [&](const Span& span) {
        return cv::Rect(span.first, span.y, span.end - span.first, 1) - area.tl();
    };
    std::ranges::for_each(shape, [&](const Span& span) { bounds |= rectOf(span); });
    if (std::max(bounds.width, bounds.height) <= widest) {
        std::ranges::for_each(shape, [&](const Span& span) { mask(rectOf(span)) = 255; });
    }
}

} // namespace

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
    const auto floodAt = [&](cv::Point start) {
        return floodFrom(shown, start + area.tl(), click.tolerance, area, job).shape;
    };
    const std::vector<cv::Point> marks =
        pixelsIn((ids != static_cast<double>(ground)) & (ids != click.target));
    const auto distance = [&](cv::Point mark) { return cv::norm(mark - clicked); };
    const auto nearest = std::ranges::min_element(marks, {}, distance);
    if (nearest == marks.end() || distance(*nearest) > click.slack) {
        // The segmentation has missed the blot, and the click may have too.
        cv::Mat1b withinSlack = cv::Mat1b::zeros(area.size());
        cv::circle(withinSlack, clicked, click.slack, 1, cv::FILLED);
        return floodAt(mostUnusualOf(pixelsIn(withinSlack), shown, area, click.tolerance).value_or(clicked));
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
    const cv::Mat mask = patch == filled;
    if (const auto heart = mostUnusualOf(pixelsIn(mask), shown, area, click.tolerance); heart && !runsOn) {
        // Some of it may have been taken for the ground.
        markIfSmall(floodAt(*heart), widestSpeckled, area, mask);
    }
    return shapeWhere(runsOn ? floodAt(*nearest) : rectangleShape(area), mask, area.tl());
}

} // namespace npc
