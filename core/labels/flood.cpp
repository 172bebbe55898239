#include "core/labels/flood.hpp"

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

} // namespace

Flood floodFrom(const std::vector<ShownBand>& shown, cv::Point start, double tolerance, cv::Rect clip,
                const Job& job) {
    if (!clip.contains(start)) {
        return {};
    }
    const cv::Rect area = withMargin({start, cv::Size(1, 1)}, Flood::reach) & clip;
    cv::Mat mask(area.size(), CV_8U, 1);
    for (const auto& [band, range] : shown) {
        const std::optional<double> value = band->valueAt(start);
        if (!value) {
            return {};
        }
        mask &= maskWithin(*band, area,
                           {*value - tolerance * range.width(), *value + tolerance * range.width()}, job);
    }
    constexpr std::uint8_t filled = 2;
    cv::Rect reached;
    cv::floodFill(mask, start - area.tl(), filled, &reached);
    reached += area.tl();
    const cv::Rect around = withMargin(reached, 1) & clip;
    return {shapeWhere(rectangleShape(reached), mask == filled, area.tl()), (around & area) != around};
}

} // namespace npc
