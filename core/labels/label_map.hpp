#pragma once

#include "core/labels/label_tile.hpp"
#include "core/raster/tile_grid.hpp"

namespace npc {

struct TileChange {
    int index = 0;
    LabelTile before;
    LabelTile after;
};

/// The tiles that an edit replaced, ascending by index. All that undo, scoring and saving need.
using LabelEdit = std::vector<TileChange>;

LabelEdit reversed(LabelEdit edit);

/// The class of every pixel of a page. A copy is a cheap snapshot that any thread may read.
class LabelMap {
public:
    struct Entry {
        int index = 0;
        LabelTile tile;
    };

    LabelMap() = default;
    explicit LabelMap(cv::Size size) : grid_(size) {}
    /// From class ids in a CV_8U image.
    static LabelMap fromImage(const cv::Mat& ids);

    cv::Size size() const { return grid_.size(); }
    const TileGrid& grid() const { return grid_; }
    /// The tiles that hold labels, ascending by index.
    const std::vector<Entry>& tiles() const { return tiles_; }
    LabelTile tile(int index) const;

    ClassId at(cv::Point pixel) const;
    /// The class ids of `area` as a CV_8U image.
    cv::Mat region(cv::Rect area) const;

    /// Without the labels outside `area`.
    LabelMap within(cv::Rect area) const;

    std::int64_t pixels(ClassId id) const { return pixels_[id]; }
    std::int64_t labelledPixels() const;
    /// The classes that have pixels, ascending.
    std::vector<ClassId> classes() const;

    void setTile(int index, LabelTile tile);
    /// Replaces `area`, which is made of whole tiles, with the CV_8U image `ids`.
    void setRegion(cv::Rect area, const cv::Mat& ids);
    void apply(const LabelEdit& edit);
    /// Clears classes by mapping them to noClass, or merges them by mapping two to one. Where
    /// noClass itself is mapped to a class, everything unlabelled gets that class.
    void remap(const ClassMapping& mapping);
    /// Lays `top` over these labels. Returns how many labelled pixels it covered.
    std::int64_t overlay(const LabelMap& top);

    /// The edit that turns these labels into `other`. Shared tiles are not looked into.
    LabelEdit editTo(const LabelMap& other) const;
    bool operator==(const LabelMap& other) const { return grid_ == other.grid_ && editTo(other).empty(); }

private:
    TileGrid grid_;
    std::vector<Entry> tiles_;
    std::array<std::int32_t, classIdCount> pixels_{};
};

} // namespace npc
