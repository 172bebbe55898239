#pragma once

#include <opencv2/core.hpp>
#include <opencv2/core/types.hpp>

#include <cstdint>
#include <string>
#include <vector>

// Coordinates: *page* pixels have their origin at the top left of the upright page; a pyramid
// *level* halves them `level` times; *screen* pixels are the canvas's device pixels.
namespace npc {

constexpr int tileSide = 256;

inline std::int64_t pixelCount(cv::Size size) {
    return std::int64_t{size.width} * size.height;
}

/// "773 x 690".
inline std::string sizeText(cv::Size size) {
    return std::to_string(size.width) + " x " + std::to_string(size.height);
}

inline cv::Rect withMargin(cv::Rect area, int margin) {
    return {area.x - margin, area.y - margin, area.width + 2 * margin, area.height + 2 * margin};
}

/// Cuts an image into tiles, numbered row by row. Those at the right and bottom may be smaller.
class TileGrid {
public:
    TileGrid() = default;
    explicit TileGrid(cv::Size size) : size_(size) {}

    cv::Size size() const { return size_; }
    cv::Rect bounds() const { return {{0, 0}, size_}; }
    int columns() const { return (size_.width + tileSide - 1) / tileSide; }
    int rows() const { return (size_.height + tileSide - 1) / tileSide; }
    int count() const { return columns() * rows(); }

    int indexAt(cv::Point pixel) const { return pixel.y / tileSide * columns() + pixel.x / tileSide; }

    cv::Rect rect(int index) const {
        return cv::Rect(index % columns() * tileSide, index / columns() * tileSide, tileSide, tileSide) &
               bounds();
    }

    /// All the tiles of one row together.
    cv::Rect strip(int row) const { return cv::Rect(0, row * tileSide, size_.width, tileSide) & bounds(); }

    std::vector<int> touching(cv::Rect area) const {
        area &= bounds();
        std::vector<int> indices;
        for (int row = area.y / tileSide; !area.empty() && row * tileSide < area.br().y; ++row) {
            for (int column = area.x / tileSide; column * tileSide < area.br().x; ++column) {
                indices.push_back(row * columns() + column);
            }
        }
        return indices;
    }

    /// `area` as one image of `type`, from the whole tiles that `tileAt(index)` gives.
    cv::Mat assemble(cv::Rect area, int type, const auto& tileAt) const {
        cv::Mat values(area.size(), type);
        for (const int index : touching(area)) {
            const cv::Rect shared = rect(index) & area;
            const cv::Mat tile = tileAt(index);
            CV_Assert(tile.type() == type);
            tile(shared - rect(index).tl()).copyTo(values(shared - area.tl()));
        }
        return values;
    }

    bool operator==(const TileGrid&) const = default;

private:
    cv::Size size_;
};

} // namespace npc
