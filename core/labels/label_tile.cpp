#include "core/labels/label_tile.hpp"

#include "core/raster/tile_grid.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>

namespace npc {

static_assert(tileSide == 256, "a LabelRun keeps its coordinates in single bytes");

ClassMapping identityMapping() {
    ClassMapping mapping;
    std::iota(mapping.begin(), mapping.end(), noClass);
    return mapping;
}

std::span<const LabelRun> runsOf(const LabelTile& tile) {
    return tile ? std::span(*tile) : std::span<const LabelRun>();
}

bool sameLabels(const LabelTile& a, const LabelTile& b) {
    return a == b || std::ranges::equal(runsOf(a), runsOf(b));
}

void appendRun(LabelRuns& runs, LabelRun run) {
    if (run.id == noClass) {
        return;
    }
    if (!runs.empty() && runs.back().y == run.y && runs.back().id == run.id &&
        runs.back().last + 1 == run.first) {
        runs.back().last = run.last;
    } else {
        runs.push_back(run);
    }
}

LabelTile makeTile(LabelRuns runs) {
    runs.shrink_to_fit();
    return runs.empty() ? nullptr : std::make_shared<const LabelRuns>(std::move(runs));
}

LabelTile encodeTile(const cv::Mat& ids) {
    LabelRuns runs;
    for (int y = 0; y < ids.rows; ++y) {
        const auto* row = ids.ptr<ClassId>(y);
        for (int first = 0, end = 0; first < ids.cols; first = end) {
            // Most rows are empty: a row that equals itself shifted by one is a single run.
            end = first == 0 && std::memcmp(row, row + 1, ids.cols - 1) == 0 ? ids.cols : first + 1;
            while (end < ids.cols && row[end] == row[first]) {
                ++end;
            }
            appendRun(runs, {static_cast<std::uint8_t>(y), static_cast<std::uint8_t>(first),
                             static_cast<std::uint8_t>(end - 1), row[first]});
        }
    }
    return makeTile(std::move(runs));
}

LabelTile remapped(const LabelTile& tile, const ClassMapping& mapping) {
    if (std::ranges::all_of(runsOf(tile), [&](const LabelRun& run) { return mapping[run.id] == run.id; })) {
        return tile;
    }
    LabelRuns runs;
    for (LabelRun run : *tile) {
        run.id = mapping[run.id];
        appendRun(runs, run);
    }
    return makeTile(std::move(runs));
}

} // namespace npc
