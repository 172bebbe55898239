#include "core/clean/cleaning.hpp"

#include "core/support/error.hpp"
#include "core/support/text.hpp"
#include "core/support/translation.hpp"

#include <algorithm>

namespace npc {

std::vector<cv::Rect> probesOf(cv::Rect region) {
    constexpr int count = 16;
    const TileGrid grid(cv::Size(region.br().x, region.br().y));
    std::vector<int> tiles = grid.touching(region);
    if (tiles.size() > count) {
        // A Fibonacci lattice: even steps down the page, and steps of the golden ratio across it.
        constexpr double goldenStep = 0.6180339887;
        tiles.clear();
        for (int probe = 0; probe < count; ++probe) {
            tiles.push_back(grid.indexAt(
                region.tl() +
                cv::Point(static_cast<int>(std::fmod(0.5 + probe * goldenStep, 1) * region.width),
                          static_cast<int>((probe + 0.5) / count * region.height))));
        }
        std::ranges::sort(tiles);
        tiles.erase(std::ranges::unique(tiles).begin(), tiles.end());
    }
    std::vector<cv::Rect> probes(tiles.size());
    std::ranges::transform(tiles, probes.begin(), [&](int index) { return grid.rect(index) & region; });
    return probes;
}

ClassId bleedThroughOf(const ClassList& classes, const std::vector<ClassId>& painted) {
    for (const ClassId id : painted) {
        const std::string name = classes.get(id).name;
        if (asciiLower(name).starts_with("bleed") || name == translated("Bleed-through")) {
            return id;
        }
    }
    return noClass;
}

Cleaning completeCleaning(Cleaning wanted, std::vector<ClassId> painted, const Segmentation& segmentation,
                          cv::Rect region) {
    if (wanted.removed != noClass && wanted.removed == wanted.parchment) {
        throw Error(translated("the class to remove cannot also be the one to fill with"));
    }
    std::erase(painted, wanted.removed);
    if (wanted.parchment == noClass) {
        const std::vector<cv::Rect> probes = probesOf(region);
        std::vector<cv::Mat> found(probes.size());
        parallelFor(static_cast<int>(probes.size()), [&](int i) { found[i] = segmentation(probes[i]); });
        wanted.parchment = std::ranges::max(painted, {}, [&](ClassId id) {
            int covered = 0;
            std::ranges::for_each(found, [&](const cv::Mat& ids) { covered += cv::countNonZero(ids == id); });
            return covered;
        });
    }
    std::erase(painted, wanted.parchment);
    wanted.removed = wanted.removed != noClass ? wanted.removed : painted.back();
    return wanted;
}

} // namespace npc
