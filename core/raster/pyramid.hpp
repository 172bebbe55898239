#pragma once

#include "core/raster/tile_grid.hpp"

#include <opencv2/core/mat.hpp>

#include <optional>

namespace npc {

/// How a level is made from the one below. Means look right; but the mean of ink and parchment has
/// the value of bleed-through, so whatever is classified uses samples, which are true page pixels.
enum class Reduction {
    Mean,
    Sample ///< Pixel (x, y) of level n is page pixel (x << n, y << n).
};

struct TileAddress {
    int level = 0;
    Reduction reduction = Reduction::Sample; ///< Makes no difference at level 0.
    int index = 0;
};

/// The levels of a band, down to one that fits a single tile, and their place in a flat file.
class PyramidLayout {
public:
    explicit PyramidLayout(cv::Size size);

    int levelCount() const { return static_cast<int>(grids_.size()); }
    const TileGrid& grid(int level) const { return grids_[level]; }

    /// The samples stored before this tile. Each tile is stored in one piece.
    std::int64_t offset(TileAddress tile) const;
    std::int64_t sampleCount() const { return starts_.back(); }

private:
    std::vector<TileGrid> grids_;
    std::vector<std::int64_t> starts_;
};

/// The pixels of `level` that cover an area of the page.
inline cv::Rect atLevel(cv::Rect area, int level) {
    return {cv::Point(area.x >> level, area.y >> level),
            cv::Point(((area.br().x - 1) >> level) + 1, ((area.br().y - 1) >> level) + 1)};
}

/// Writes `source` at half its size, rounded up, into `target`, which has that size. A mean is of the
/// pixels that have data, so that a hole neither grows nor tints its neighbours.
void halve(const cv::Mat& source, Reduction reduction, cv::Mat target, std::optional<double> noData = {});

} // namespace npc
