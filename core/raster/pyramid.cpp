#include "core/raster/pyramid.hpp"

#include "core/raster/sample_format.hpp"

namespace npc {
namespace {

template <typename Sample>
Sample meanOf(Sample a, Sample b, Sample c, Sample d) {
    if constexpr (std::is_integral_v<Sample>) {
        return static_cast<Sample>((a + b + c + d + 2) >> 2);
    } else {
        const Sample mean = (a + b + c + d) / 4;
        // A hole must not grow with each level.
        return std::isfinite(mean) ? mean : std::fmin(std::fmin(a, b), std::fmin(c, d));
    }
}

template <typename Sample>
void halveRow(const Sample* __restrict upper, const Sample* __restrict lower, std::ptrdiff_t width,
              Reduction reduction, Sample* __restrict out) {
    const std::ptrdiff_t pairs = width / 2;
    if (reduction == Reduction::Sample) {
        for (std::ptrdiff_t x = 0; x < pairs; ++x) {
            out[x] = upper[2 * x];
        }
    } else {
        for (std::ptrdiff_t x = 0; x < pairs; ++x) {
            out[x] = meanOf(upper[2 * x], upper[2 * x + 1], lower[2 * x], lower[2 * x + 1]);
        }
    }
    if (width % 2 == 1) {
        const Sample below = reduction == Reduction::Sample ? upper[width - 1] : lower[width - 1];
        out[pairs] =
            reduction == Reduction::Sample ? below : meanOf(upper[width - 1], upper[width - 1], below, below);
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

void halve(const cv::Mat& source, Reduction reduction, cv::Mat target) {
    visitDepth(source.depth(), [&]<typename Sample>(Sample) {
        for (int y = 0; y < target.rows; ++y) {
            halveRow(source.ptr<Sample>(2 * y), source.ptr<Sample>(std::min(2 * y + 1, source.rows - 1)),
                     source.cols, reduction, target.ptr<Sample>(y));
        }
    });
}

} // namespace npc
