#pragma once

#include "core/contrast/class_histograms.hpp"

#include <opencv2/core/mat.hpp>

#include <array>
#include <memory>

namespace npc {

/// Neighbouring pixels of one class in one row of a tile.
struct LabelRun {
    std::uint8_t y = 0;
    std::uint8_t first = 0;
    std::uint8_t last = 0;
    ClassId id = noClass;

    int length() const { return last - first + 1; }
    bool operator==(const LabelRun&) const = default;
};

/// A tile's labelled pixels in reading order, each run as long as it can be. Runs make labels and
/// their history cost memory by the outline of what is painted, not by the page.
using LabelRuns = std::vector<LabelRun>;

/// Immutable, so that snapshots can share it. Null where nothing is labelled.
using LabelTile = std::shared_ptr<const LabelRuns>;

/// A new class for each old one.
using ClassMapping = std::array<ClassId, classIdCount>;
ClassMapping identityMapping();

std::span<const LabelRun> runsOf(const LabelTile& tile);
bool sameLabels(const LabelTile& a, const LabelTile& b);

/// Appends `run`, joining it to the last one where they touch. A run of no class adds nothing.
void appendRun(LabelRuns& runs, LabelRun run);
LabelTile makeTile(LabelRuns runs);

/// From class ids in a CV_8U image of at most a tile's size.
LabelTile encodeTile(const cv::Mat& ids);
LabelTile remapped(const LabelTile& tile, const ClassMapping& mapping);

/// Walks two tiles side by side. Calls `visit(run, other)` for each stretch that either labels,
/// where `run.id` is its class in `a` and `other` its class in `b`.
template <typename Visitor>
void compareRuns(std::span<const LabelRun> a, std::span<const LabelRun> b, const Visitor& visit) {
    constexpr int side = 256;
    constexpr int beyond = side * side;
    const auto startOf = [](std::span<const LabelRun> runs) {
        return runs.empty() ? beyond : runs[0].y * side + runs[0].first;
    };
    const auto endOf = [](std::span<const LabelRun> runs) { return runs[0].y * side + runs[0].last + 1; };
    for (int at = 0; !a.empty() || !b.empty();) {
        at = std::max(at, std::min(startOf(a), startOf(b)));
        const bool inA = startOf(a) <= at;
        const bool inB = startOf(b) <= at;
        const int end = std::min(inA ? endOf(a) : startOf(a), inB ? endOf(b) : startOf(b));
        visit(LabelRun{static_cast<std::uint8_t>(at / side), static_cast<std::uint8_t>(at % side),
                       static_cast<std::uint8_t>((end - 1) % side), inA ? a[0].id : noClass},
              inB ? b[0].id : noClass);
        a = a.subspan(inA && endOf(a) == end ? 1 : 0);
        b = b.subspan(inB && endOf(b) == end ? 1 : 0);
        at = end;
    }
}

} // namespace npc
