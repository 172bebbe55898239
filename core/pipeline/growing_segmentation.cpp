#include "core/pipeline/growing_segmentation.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>

namespace npc {

std::vector<int> GrowingSegmentation::unfinishedIn(cv::Rect area) const {
    std::vector<int> tiles = found_.grid().touching(area);
    std::erase_if(tiles, [this](int tile) { return finished_.contains(tile); });
    return tiles;
}

void GrowingSegmentation::classify(std::span<const int> tiles, const Segmentation& segmentation,
                                   const Job& job) {
    std::vector<LabelTile> made(tiles.size());
    parallelFor(static_cast<int>(tiles.size()), job.silent(),
                [&](int i) { made[i] = encodeTile(segmentation(found_.grid().rect(tiles[i]))); });
    for (std::size_t i = 0; i < made.size(); ++i) {
        found_.setTile(tiles[i], made[i]);
    }
}

bool GrowingSegmentation::sketch(cv::Rect area, const Job& job) {
    // About two screenfuls are worth waiting for, and a sketch needs no more pixels than one.
    constexpr std::size_t mostTilesAwaited = 64;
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
    classify(
        tiles,
        [&](cv::Rect tile) {
            const cv::Rect coarse = atLevel(tile, level);
            cv::Mat blocks;
            cv::resize(sketcher_({coarse, level}), blocks, coarse.size() * (1 << level), 0, 0,
                       cv::INTER_NEAREST);
            return blocks(tile - coarse.tl() * (1 << level));
        },
        job);
    sketched_.insert(tiles.begin(), tiles.end());
    return true;
}

bool GrowingSegmentation::isSketched(cv::Rect area) const {
    return std::ranges::any_of(unfinishedIn(area), [this](int tile) { return sketched_.contains(tile); });
}

void GrowingSegmentation::fill(cv::Rect area, cv::Point focus, const Job& job,
                               const std::function<void()>& show) {
    const TileGrid& grid = found_.grid();
    std::vector<int> tiles = unfinishedIn(area);
    std::ranges::stable_sort(tiles, {}, [&](int tile) {
        return cv::norm((grid.rect(tile).tl() + grid.rect(tile).br()) / 2 - focus);
    });
    const std::size_t lotSize = 3 * static_cast<std::size_t>(coreCount());
    for (std::size_t first = 0; first < tiles.size(); first += lotSize) {
        job.report(static_cast<double>(first) / static_cast<double>(tiles.size()));
        const auto lot = std::span(tiles).subspan(first, std::min(lotSize, tiles.size() - first));
        classify(lot, exact_, job);
        finished_.insert(lot.begin(), lot.end());
        show();
    }
}

} // namespace npc
