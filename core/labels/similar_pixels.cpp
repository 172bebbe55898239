#include "core/labels/similar_pixels.hpp"

#include <opencv2/imgproc.hpp>

namespace npc {
namespace {

cv::Mat maskWithin(const Band& band, cv::Rect area, ValueRange values, const Job& job) {
    cv::Mat mask(area.size(), CV_8U);
    const TileGrid& grid = band.layout().grid(0);
    for (const int index : grid.touching(area)) {
        job.throwIfCancelled();
        const cv::Rect part = grid.rect(index) & area;
        cv::Mat_<double> stored;
        band.region(part).convertTo(stored, CV_64F);
        for (int y = 0; y < part.height; ++y) {
            std::transform(stored[y], stored[y] + part.width, mask.ptr(part.y - area.y + y, part.x - area.x),
                           [&](double value) {
                               return value >= values.low && value <= values.high &&
                                              band.format().isValid(value)
                                          ? 1
                                          : 0;
                           });
        }
    }
    return mask;
}

/// Appends the stretches of `span` where `mask`, whose corner is at `origin`, has `wanted`.
void appendWhere(Shape& shape, Span span, const cv::Mat& mask, cv::Point origin, std::uint8_t wanted) {
    const std::uint8_t* row = mask.ptr(span.y - origin.y);
    for (int x = span.first; x < span.end; ++x) {
        if (row[x - origin.x] != wanted) {
            continue;
        }
        if (shape.empty() || shape.back().y != span.y || shape.back().end != x) {
            shape.push_back({span.y, x, x});
        }
        ++shape.back().end;
    }
}

} // namespace

std::optional<ValueRange> valuesLike(const Band& band, cv::Point pixel, double tolerance) {
    const auto value = band.layout().grid(0).bounds().contains(pixel) ? band.valueAt(pixel) : std::nullopt;
    const double reach = tolerance * band.summary().usefulRange().width();
    return value ? std::optional(ValueRange{*value - reach, *value + reach}) : std::nullopt;
}

Shape pixelsWithin(const Shape& shape, const Band& band, ValueRange values, const Job& job) {
    cv::Rect bounds;
    for (const Span& span : shape) {
        bounds |= cv::Rect(span.first, span.y, span.end - span.first, 1);
    }
    const cv::Mat mask = maskWithin(band, bounds, values, job);
    Shape kept;
    for (const Span& span : shape) {
        appendWhere(kept, span, mask, bounds.tl(), 1);
    }
    return kept;
}

Flood floodFrom(const Band& band, cv::Point start, double tolerance, cv::Rect clip, const Job& job) {
    const auto values = clip.contains(start) ? valuesLike(band, start, tolerance) : std::nullopt;
    if (!values) {
        return {};
    }
    const cv::Rect area = withMargin({start, cv::Size(1, 1)}, Flood::reach) & clip;
    cv::Mat mask = maskWithin(band, area, *values, job);
    constexpr std::uint8_t filled = 2;
    cv::Rect reached;
    cv::floodFill(mask, start - area.tl(), filled, &reached);
    reached += area.tl();
    const cv::Rect around = withMargin(reached, 1) & clip;
    Flood flood{{}, (around & area) != around};
    for (const Span& span : rectangleShape(reached)) {
        appendWhere(flood.shape, span, mask, area.tl(), filled);
    }
    return flood;
}

} // namespace npc
