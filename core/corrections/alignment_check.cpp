#include "core/corrections/alignment_check.hpp"

#include <algorithm>

namespace npc {
namespace {

/// Lengths are in pixels of the level that is checked.
struct CheckParameters {
    double coarsestSide =
        450; ///< Patches cover this level without gaps. Finer ones are checked at even steps.
    int patchSide = 40;
    int reach = 16;
    int patches = 500;
    double tolerance = 1.5;
    double leastCorrelation = 0.25; ///< Of a patch with the place that it has moved to.
    double leastGain = 0.1;         ///< Over its correlation in place.
    double noCorrelation = 0.1;
    double sameShift = 2.5;      ///< Neighbouring patches that differ by less have moved together.
    std::size_t fewestMoved = 4; ///< Fewer patches agree by chance, since they overlap.
    std::size_t fewestUnmatched = 9;
};
constexpr CheckParameters checking;

/// Joins the patches that are neighbours and `alike`, and keeps the groups of at least `fewest`.
std::vector<std::vector<PatchComparison>> groupsOf(const std::vector<PatchComparison>& patches, double step,
                                                   std::size_t fewest, const auto& alike) {
    std::vector<int> labels;
    std::vector<std::vector<PatchComparison>> groups(
        patches.empty()
            ? 0
            : cv::partition(patches, labels, [&](const PatchComparison& a, const PatchComparison& b) {
                  return cv::norm(a.area.tl() - b.area.tl()) < 1.6 * step && alike(a, b);
              }));
    for (std::size_t i = 0; i < patches.size(); ++i) {
        groups[labels[i]].push_back(patches[i]);
    }
    std::erase_if(groups, [&](const auto& group) { return group.size() < fewest; });
    return groups;
}

Misalignment partOf(const std::vector<PatchComparison>& group, bool hasMoved) {
    cv::Rect box;
    std::vector<cv::Point2d> offsets;
    for (const PatchComparison& patch : group) {
        box |= patch.area;
        offsets.push_back(patch.offset);
    }
    const auto median = offsets.begin() + std::ssize(offsets) / 2;
    std::ranges::nth_element(offsets, median, {}, [](cv::Point2d offset) { return cv::norm(offset); });
    return {box, hasMoved ? std::optional(*median) : std::nullopt};
}

std::vector<Misalignment> checkLevel(const PicturePair& pair, const Warp& warp, int level, const Job& job) {
    const std::vector<PatchComparison> all =
        comparePatches(pair, warp, {level, checking.patchSide, checking.reach, checking.patches}, job);
    if (all.size() < 2) {
        return {};
    }
    const double pixel = 1 << level;
    const double step = cv::norm(all[1].area.tl() - all[0].area.tl());
    std::vector<PatchComparison> moved;
    std::vector<PatchComparison> unmatched;
    for (const PatchComparison& patch : all) {
        if (patch.match &&
            patch.best > std::max(checking.leastCorrelation, patch.inPlace + checking.leastGain) &&
            cv::norm(patch.offset) > checking.tolerance * pixel) {
            moved.push_back(patch);
        }
        // The two sides of a leaf have different writing anyway.
        if (patch.hasDetail && patch.inPlace < checking.noCorrelation && !pair.otherSide) {
            unmatched.push_back(patch);
        }
    }
    std::vector<Misalignment> parts;
    for (const auto& group : groupsOf(moved, step, checking.fewestMoved, [&](const auto& a, const auto& b) {
             return cv::norm(a.offset - b.offset) < checking.sameShift * pixel;
         })) {
        parts.push_back(partOf(group, true));
    }
    for (const auto& group :
         groupsOf(unmatched, step, checking.fewestUnmatched, [](const auto&, const auto&) { return true; })) {
        parts.push_back(partOf(group, false));
    }
    return parts;
}

} // namespace

std::vector<Misalignment> checkAlignment(const PicturePair& pair, const Warp& warp, const Job& job) {
    std::vector<int> levels;
    for (int level = levelWithin(pair.page, coveredBy(pair, warp).size(), checking.coarsestSide); level > 0;
         level -= 2) {
        levels.insert(levels.begin(), level);
    }
    levels.insert(levels.begin(), 0);
    // The finer levels come first, since they place a part more exactly.
    std::vector<Misalignment> parts;
    for (const int level : levels) {
        for (const Misalignment& found : checkLevel(pair, warp, level, job)) {
            const auto same = std::ranges::find_if(parts, [&](const Misalignment& known) {
                return 2 * (known.box & found.box).area() > std::min(known.box.area(), found.box.area());
            });
            if (same == parts.end()) {
                parts.push_back(found);
            } else {
                *same = {3 * same->box.area() > found.box.area() ? same->box : same->box | found.box,
                         same->shift ? same->shift : found.shift};
            }
        }
    }
    std::ranges::stable_sort(parts, std::greater(), [](const Misalignment& part) { return part.box.area(); });
    return parts;
}

} // namespace npc
