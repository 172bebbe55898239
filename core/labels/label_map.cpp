#include "core/labels/label_map.hpp"

#include <opencv2/core.hpp>

#include <algorithm>
#include <numeric>

namespace npc {

LabelEdit reversed(LabelEdit edit) {
    for (TileChange& change : edit) {
        std::swap(change.before, change.after);
    }
    return edit;
}

LabelMap LabelMap::fromImage(const cv::Mat& ids) {
    LabelMap labels(ids.size());
    labels.setRegion(labels.grid_.bounds(), ids);
    return labels;
}

LabelTile LabelMap::tile(int index) const {
    const auto entry = std::ranges::lower_bound(tiles_, index, {}, &Entry::index);
    return entry != tiles_.end() && entry->index == index ? entry->tile : nullptr;
}

ClassId LabelMap::at(cv::Point pixel) const {
    return region({pixel, cv::Size(1, 1)}).at<ClassId>(0);
}

cv::Mat LabelMap::region(cv::Rect area) const {
    cv::Mat ids = cv::Mat::zeros(area.size(), CV_8U);
    for (const int index : grid_.touching(area)) {
        const cv::Point origin = grid_.rect(index).tl() - area.tl();
        const LabelTile found = tile(index);
        for (const LabelRun& run : runsOf(found)) {
            const int y = origin.y + run.y;
            const int first = std::max(origin.x + run.first, 0);
            const int end = std::min(origin.x + run.last + 1, area.width);
            if (y >= 0 && y < area.height && first < end) {
                std::fill_n(ids.ptr<ClassId>(y, first), end - first, run.id);
            }
        }
    }
    return ids;
}

LabelMap LabelMap::within(cv::Rect area) const {
    LabelMap kept = *this;
    for (std::size_t i = area == grid_.bounds() ? 0 : tiles_.size(); i-- > 0;) {
        const cv::Rect rect = grid_.rect(tiles_[i].index);
        const cv::Rect inside = (rect & area) - rect.tl();
        if (inside.size() == rect.size()) {
            continue;
        }
        LabelRuns runs;
        for (const LabelRun& run : *tiles_[i].tile) {
            if (const cv::Rect part = cv::Rect(run.first, run.y, run.length(), 1) & inside; !part.empty()) {
                runs.push_back({run.y, static_cast<std::uint8_t>(part.x),
                                static_cast<std::uint8_t>(part.br().x - 1), run.id});
            }
        }
        kept.setTile(tiles_[i].index, makeTile(std::move(runs)));
    }
    return kept;
}

std::int64_t LabelMap::labelledPixels() const {
    return std::accumulate(pixels_.begin(), pixels_.end(), std::int64_t{0});
}

std::vector<ClassId> LabelMap::classes() const {
    std::vector<ClassId> ids;
    for (int id = 1; id < classIdCount; ++id) {
        if (pixels_[id] > 0) {
            ids.push_back(static_cast<ClassId>(id));
        }
    }
    return ids;
}

void LabelMap::setTile(int index, LabelTile tile) {
    auto entry = std::ranges::lower_bound(tiles_, index, {}, &Entry::index);
    if (entry == tiles_.end() || entry->index != index) {
        if (!tile) {
            return;
        }
        entry = tiles_.insert(entry, {index, nullptr});
    }
    if (entry->tile == tile) {
        return;
    }
    for (const LabelRun& run : runsOf(entry->tile)) {
        pixels_[run.id] -= run.length();
    }
    for (const LabelRun& run : runsOf(tile)) {
        pixels_[run.id] += run.length();
    }
    if (tile) {
        entry->tile = std::move(tile);
    } else {
        tiles_.erase(entry);
    }
}

void LabelMap::setRegion(cv::Rect area, const cv::Mat& ids) {
    for (const int index : grid_.touching(area)) {
        setTile(index, encodeTile(ids(grid_.rect(index) - area.tl())));
    }
}

void LabelMap::apply(const LabelEdit& edit) {
    for (const TileChange& change : edit) {
        setTile(change.index, change.after);
    }
}

void LabelMap::remap(const ClassMapping& mapping) {
    if (mapping[noClass] != noClass) {
        const cv::Mat table(std::vector(mapping.begin(), mapping.end()), true);
        for (int index = 0; index < grid_.count(); ++index) {
            cv::Mat ids = region(grid_.rect(index));
            cv::LUT(ids, table, ids);
            setTile(index, encodeTile(ids));
        }
        return;
    }
    // Backwards, because a tile that empties leaves the list.
    for (std::size_t i = tiles_.size(); i-- > 0;) {
        setTile(tiles_[i].index, remapped(tiles_[i].tile, mapping));
    }
}

std::int64_t LabelMap::overlay(const LabelMap& top) {
    std::int64_t covered = 0;
    for (const auto& [index, topTile] : top.tiles_) {
        LabelRuns runs;
        compareRuns(runsOf(tile(index)), *topTile, [&](LabelRun run, ClassId above) {
            if (above != noClass) {
                covered += run.id != noClass ? run.length() : 0;
                run.id = above;
            }
            appendRun(runs, run);
        });
        setTile(index, makeTile(std::move(runs)));
    }
    return covered;
}

LabelEdit LabelMap::editTo(const LabelMap& other) const {
    LabelEdit edit;
    auto mine = tiles_.begin();
    auto theirs = other.tiles_.begin();
    while (mine != tiles_.end() || theirs != other.tiles_.end()) {
        if (theirs == other.tiles_.end() || (mine != tiles_.end() && mine->index < theirs->index)) {
            edit.push_back({mine->index, mine->tile, nullptr});
            ++mine;
        } else if (mine == tiles_.end() || theirs->index < mine->index) {
            edit.push_back({theirs->index, nullptr, theirs->tile});
            ++theirs;
        } else {
            if (!sameLabels(mine->tile, theirs->tile)) {
                edit.push_back({mine->index, mine->tile, theirs->tile});
            }
            ++mine;
            ++theirs;
        }
    }
    return edit;
}

} // namespace npc
