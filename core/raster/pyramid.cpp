#include "core/raster/pyramid.hpp"

#include "core/raster/sample_format.hpp"

namespace npc {
namespace {

template <typename Sample>
Sample meanOfValid(std::initializer_list<Sample> samples, std::optional<double> noData) {
    double sum = 0;
    int count = 0;
    for (const double value : samples) {
        if (std::isfinite(value) && value != noData) {
            sum += value;
            ++count;
        }
    }
    return count == 0 ? *samples.begin() : cv::saturate_cast<Sample>(sum / count);
}

template <typename Sample>
Sample meanOf(Sample a, Sample b, Sample c, Sample d) {
    if constexpr (std::is_integral_v<Sample>) {
        return static_cast<Sample>((a + b + c + d + 2) >> 2);
    } else {
        const Sample mean = (a + b + c + d) / 4;
        return std::isfinite(mean) ? mean : meanOfValid({a, b, c, d}, {});
    }
}

template <typename Sample, typename Reduce>
void halveWith(const cv::Mat& source, cv::Mat& target, const Reduce& reduce) {
    const std::ptrdiff_t pairs = source.cols / 2;
    for (int y = 0; y < target.rows; ++y) {
        const auto* __restrict upper = source.ptr<Sample>(2 * y);
        const auto* __restrict lower = source.ptr<Sample>(std::min(2 * y + 1, source.rows - 1));
        auto* __restrict out = target.ptr<Sample>(y);
        for (std::ptrdiff_t x = 0; x < pairs; ++x) {
            out[x] = reduce(upper[2 * x], upper[2 * x + 1], lower[2 * x], lower[2 * x + 1]);
        }
        if (source.cols % 2 == 1) {
            out[pairs] = reduce(upper[2 * pairs], upper[2 * pairs], lower[2 * pairs], lower[2 * pairs]);
        }
    }
}

} // namespace

PyramidLayout::PyramidLayout(cv::Size size) : grids_{TileGrid(size)}, starts_{0, pixelCount(size)} {
    while (grids_.back().count() > 1) {
        size = {(size.width + 1) / 2, (size.height + 1) / 2};
        grids_.emplace_back(size);
        starts_.push_back(starts_.back() + 2 * pixelCount(size));
    }
}

std::int64_t PyramidLayout::offset(TileAddress tile) const {
    const TileGrid& level = grids_[tile.level];
    const cv::Rect rect = level.rect(tile.index);
    const bool second = tile.level > 0 && tile.reduction == Reduction::Sample;
    return starts_[tile.level] + (second ? pixelCount(level.size()) : 0) +
           std::int64_t{rect.y} * level.size().width + std::int64_t{rect.x} * rect.height;
}

void halve(const cv::Mat& source, Reduction reduction, cv::Mat target, std::optional<double> noData) {
    visitDepth(source.depth(), [&]<typename Sample>(Sample) {
        if (reduction == Reduction::Sample) {
            halveWith<Sample>(source, target, [](Sample first, auto... /*others*/) { return first; });
        } else if (noData) {
            halveWith<Sample>(source, target, [&](auto... four) { return meanOfValid({four...}, noData); });
        } else {
            halveWith<Sample>(source, target, [](auto... four) { return meanOf(four...); });
        }
    });
}

} // namespace npc
