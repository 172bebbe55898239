#include "core/analysis/blots.hpp"

#include "core/raster/neighbourhood.hpp"

#include <opencv2/imgproc.hpp>

namespace npc {

namespace {

/// How far each pixel of `area` is from its usual tone, as a share of the shown range. 0 where there is no
/// data.
cv::Mat1f departuresIn(const std::vector<ShownBand>& shown, cv::Rect area) {
    cv::Mat1f most = cv::Mat1f::zeros(area.size());
    for (const auto& [band, range] : shown) {
        const cv::Mat1d values = band->region(area);
        cv::Mat1b valid(area.size());
        std::transform(values.begin(), values.end(), valid.begin(),
                       [&format = band->format()](double value) { return format.isValid(value); });
        const cv::Mat1f shares(cv::Mat((values - range.low) / range.width()));
        if (const auto usual = quantileOf(shares, valid, 0.5)) {
            cv::Mat(cv::max(most, cv::Mat(cv::abs(shares - *usual)))).copyTo(most, valid);
        }
    }
    return most;
}

/// The pixel of `mask` that departs most, if any does by more than the tolerance.
std::optional<cv::Point> mostUnusualOf(const cv::Mat& mask, const cv::Mat1f& departures, double tolerance) {
    double most = 0;
    cv::Point found;
    cv::minMaxLoc(departures, nullptr, &most, nullptr, &found, mask);
    return most > tolerance ? std::optional(found) : std::nullopt;
}

cv::Mat1b maskOf(const Shape& shape, cv::Rect area) {
    cv::Mat1b mask = cv::Mat1b::zeros(area.size());
    for (const Span& span : shape) {
        mask(cv::Rect(span.first, span.y, span.end - span.first, 1) - area.tl()) = 255;
    }
    return mask;
}

int lengthOf(cv::Rect bounds) {
    return std::max(bounds.width, bounds.height);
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
    const cv::Mat1f departures = departuresIn(shown, area);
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
        return floodAt(mostUnusualOf(withinSlack, departures, click.tolerance).value_or(clicked));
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
    if (lengthOf(bounds) > widestSpeckled) {
        patch = patchOf(ids == ids(*nearest));
    }
    const cv::Rect around = withMargin(bounds + area.tl(), 1) & clip;
    cv::Mat mask = patch == filled;
    const auto heart = mostUnusualOf(mask, departures, click.tolerance);
    const bool onSmudgeOfWord = lengthOf(bounds) > widestSpeckled && heart &&
                                grown(~mask, 1)(*nearest) == 0 &&
                                departures(*heart) > departures(*nearest) + click.tolerance;
    if ((around & area) != around || onSmudgeOfWord) {
        // The paler edge goes with the likeness, or it would stay as an outline. What is stronger is a
        // letter.
        constexpr int edgeWidth = 4;
        const cv::Mat1b alike(maskOf(floodAt(*nearest), area) & mask);
        const cv::Mat1b rest(mask & ~alike &
                             ~(grown(alike, edgeWidth) & (departures <= departures(*nearest))));
        // Nor is a crumb left, such as the dark heart of a blot.
        mask &= ~partsAtLeast(rest, 2 * edgeWidth);
    } else if (heart) {
        // Some of it may have been taken for the ground.
        if (const cv::Mat1b alike = maskOf(floodAt(*heart), area);
            lengthOf(cv::boundingRect(alike)) <= widestSpeckled) {
            mask |= alike;
        }
    }
    return shapeWhere(rectangleShape(area), mask, area.tl());
}

} // namespace npc
