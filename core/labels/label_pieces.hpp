#pragma once

#include "core/labels/label_map.hpp"

#include <algorithm>

namespace npc {

/// Calls `visit(start, length, id)` for the labels in label order, cut at every multiple of `side`.
template <typename Visitor>
void forEachPiece(const LabelMap& labels, int side, const Visitor& visit) {
    for (const auto& [index, tile] : labels.tiles()) {
        const cv::Point origin = labels.grid().rect(index).tl();
        for (const LabelRun& run : *tile) {
            const int end = origin.x + run.last + 1;
            for (int x = origin.x + run.first; x < end; x += side - x % side) {
                visit(cv::Point(x, origin.y + run.y), std::min(end - x, side - x % side), run.id);
            }
        }
    }
}

} // namespace npc
