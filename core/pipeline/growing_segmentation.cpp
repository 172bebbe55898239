#include "core/pipeline/growing_segmentation.hpp"

#include <algorithm>
#include <map>

namespace npc {
namespace {

/// At this level a tile is one pixel.
constexpr int deepestSketch = 8;

/// A tile of `size` in which each pixel of `coarse` is a block.
LabelTile enlarged(const LabelTile& coarse, int level, cv::Size size) {
    const std::span<const LabelRun> all = runsOf(coarse);
    LabelRuns runs;
    runs.reserve(all.size() << level);
    for (auto first = all.begin(), end = first; first != all.end(); first = end) {
        end = std::find_if(first, all.end(), [&](const LabelRun& run) { return run.y != first->y; });
        for (int y = first->y << level; y < std::min(size.height, (first->y + 1) << level); ++y) {
            for (const LabelRun& run : std::span(first, end)) {
                runs.push_back({static_cast<std::uint8_t>(y), static_cast<std::uint8_t>(run.first << level),
                                static_cast<std::uint8_t>(std::min(size.width, (run.last + 1) << level) - 1),
                                run.id});
            }
        }
    }
    return makeTile(std::move(runs));
}

void setTiles(LabelMap& map, std::span<const int> indices, const std::vector<LabelTile>& tiles) {
    for (std::size_t i = 0; i < tiles.size(); ++i) {
        map.setTile(indices[i], tiles[i]);
    }
}

} // namespace

std::vector<int> GrowingSegmentation::unfinishedIn(cv::Rect area) const {
    std::vector<int> tiles = found_.grid().touching(area);
    std::erase_if(tiles, [this](int tile) { return finished_.contains(tile); });
    return tiles;
}

void GrowingSegmentation::classify(std::span<const int> tiles, const Job& job) {
    std::vector<LabelTile> made(tiles.size());
    parallelFor(static_cast<int>(tiles.size()), job.silent(),
                [&](int i) { made[i] = encodeTile(exact_(found_.grid().rect(tiles[i]))); });
    setTiles(found_, tiles, made);
}

bool GrowingSegmentation::sketch(cv::Rect area, const Job& job) {
    // Half a screenful is worth waiting for, and a sketch needs no more pixels than a whole one.
    constexpr std::size_t mostTilesAwaited = 24;
    constexpr std::size_t tilesOfSketch = 32;
    std::vector<int> tiles = unfinishedIn(area);
    if (tiles.size() <= mostTilesAwaited) {
        return false;
    }
    int level = 1;
    while (tiles.size() >> (2 * level) > tilesOfSketch) {
        ++level;
    }
    std::erase_if(tiles, [this](int tile) { return sketched_.contains(tile); });
    // A coarse tile at a time, which is one read of each band. Each of the page's lies within one.
    level = std::min(level, deepestSketch);
    const TileGrid coarseGrid(atLevel(found_.grid().bounds(), level).size());
    std::map<int, std::vector<int>> placesIn;
    for (int place = 0; const int tile : tiles) {
        placesIn[coarseGrid.indexAt(atLevel(found_.grid().rect(tile), level).tl())].push_back(place++);
    }
    const std::vector<std::pair<int, std::vector<int>>> groups(placesIn.begin(), placesIn.end());
    std::vector<LabelTile> made(tiles.size());
    parallelFor(static_cast<int>(groups.size()), job.silent(), [&](int group) {
        const auto coarseAt = [&](int place) { return atLevel(found_.grid().rect(tiles[place]), level); };
        cv::Rect coarse;
        std::ranges::for_each(groups[group].second, [&](int place) { coarse |= coarseAt(place); });
        const cv::Mat ids = sketcher_({coarse, level});
        for (const int place : groups[group].second) {
            made[place] = enlarged(encodeTile(ids(coarseAt(place) - coarse.tl())), level,
                                   found_.grid().rect(tiles[place]).size());
        }
    });
    setTiles(found_, tiles, made);
    sketched_.insert(tiles.begin(), tiles.end());
    return true;
}

bool GrowingSegmentation::isSketched(cv::Rect area) const {
    return std::ranges::any_of(unfinishedIn(area), [this](int tile) { return sketched_.contains(tile); });
}

bool GrowingSegmentation::covers(cv::Rect area) const {
    return std::ranges::all_of(unfinishedIn(area), [this](int tile) { return sketched_.contains(tile); });
}

void GrowingSegmentation::fill(cv::Rect area, cv::Point focus, const Job& job,
                               const std::function<void()>& show) {
    const TileGrid& grid = found_.grid();
    std::vector<int> tiles = unfinishedIn(area);
    std::ranges::stable_sort(tiles, {}, [&](int tile) {
        return cv::norm((grid.rect(tile).tl() + grid.rect(tile).br()) / 2 - focus);
    });
    const std::size_t lotSize = 4 * static_cast<std::size_t>(coreCount());
    for (std::size_t first = 0; first < tiles.size(); first += lotSize) {
        job.report(static_cast<double>(first) / static_cast<double>(tiles.size()));
        const auto lot = std::span(tiles).subspan(first, std::min(lotSize, tiles.size() - first));
        classify(lot, job);
        finished_.insert(lot.begin(), lot.end());
        show();
    }
}

} // namespace npc
