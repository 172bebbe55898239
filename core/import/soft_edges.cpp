#include "core/import/soft_edges.hpp"

#include "core/formats/file_format.hpp"
#include "core/support/limits.hpp"

#include <opencv2/core/matx.hpp>

#include <algorithm>
#include <map>

namespace npc {
namespace {

cv::Vec3d vectorOf(const Shade& shade) {
    return {shade.red, shade.green, shade.blue};
}

double distanceToBlend(const Shade& shade, const Shade& a, const Shade& b) {
    const cv::Vec3d way = vectorOf(b) - vectorOf(a);
    const cv::Vec3d offset = vectorOf(shade) - vectorOf(a);
    const double along = a == b ? 0 : std::clamp(offset.dot(way) / way.dot(way), 0.0, 1.0);
    return cv::norm(offset - along * way);
}

/// Blends lie in thin fringes and are rare beside the shades they join; classes are neither.
bool looksSoft(const std::vector<ShadeCount>& shades, float brightest) {
    constexpr std::size_t fewestBlends = 3;
    const auto isThin = [](const ShadeCount& entry) { return entry.pixels < 3 * entry.runs; };
    const auto thin = static_cast<std::size_t>(std::ranges::count_if(shades, isThin));
    if (thin < fewestBlends || 2 * thin <= shades.size()) {
        return false;
    }
    // Thin strokes in flat colours are thin too, but they do not lie between each other.
    const auto isBlend = [&](const ShadeCount& entry) {
        return isThin(entry) && std::ranges::any_of(shades, [&](const ShadeCount& a) {
                   return std::ranges::any_of(shades, [&](const ShadeCount& b) {
                       return &a != &entry && &b != &entry &&
                              distanceToBlend(entry.shade, a.shade, b.shade) <= brightest / 32;
                   });
               });
    };
    if (shades.size() <= limits::classes + 1) {
        const auto blends = static_cast<std::size_t>(std::ranges::count_if(shades, isBlend));
        if (blends < fewestBlends || 2 * blends <= thin) {
            return false;
        }
    }
    const bool likeIds = std::ranges::all_of(shades, [](const ShadeCount& entry) {
        return entry.shade.isGrey() && entry.shade.red == std::floor(entry.shade.red);
    });
    // Small whole numbers are ids, however few pixels each has; so are values that are all equally rare.
    return !likeIds || (brightest > 100 && shades[1].pixels > shades[shades.size() / 2].pixels);
}

} // namespace

std::optional<EdgeHardener> EdgeHardener::ifNeeded(const LabelCensus& census, float opacityCut) {
    std::map<Shade, ShadeCount> merged;
    float brightest = 0;
    for (const ShadeCount& entry : census.shades()) {
        if (entry.shade.opacity > opacityCut) {
            const Shade opaque{entry.shade.red, entry.shade.green, entry.shade.blue};
            ShadeCount& sum = merged.try_emplace(opaque, ShadeCount{opaque}).first->second;
            sum.pixels += entry.pixels;
            sum.runs += entry.runs;
            brightest = std::max(brightest, opaque.brightness());
        }
    }
    std::vector<ShadeCount> shades;
    std::ranges::transform(merged, std::back_inserter(shades),
                           [](const auto& entry) { return entry.second; });
    std::ranges::stable_sort(shades, std::greater{}, &ShadeCount::pixels);

    const ImagePlane& plane = census.plane();
    const bool lossy = plane.fileFormat->lossy && shades.size() > 2;
    // A small palette was chosen entry by entry, and our own files are exact.
    const bool exact =
        !plane.exportKind.empty() || (plane.model == ColourModel::Palette && shades.size() <= 65);
    if (exact || !(lossy || looksSoft(shades, brightest))) {
        return std::nullopt;
    }

    EdgeHardener hardener;
    hardener.painted_ = {Shade{}};
    const auto nearlyGrey = [&](const ShadeCount& entry) {
        return entry.shade.brightness() - std::min({entry.shade.red, entry.shade.green, entry.shade.blue}) <=
               brightest / 16;
    };
    if (std::ranges::all_of(shades, nearlyGrey)) {
        const float mark = brightest == std::floor(brightest) ? brightest : 1;
        hardener.painted_.push_back({mark, mark, mark});
        hardener.halfway_ = brightest / 2;
        return hardener;
    }
    // By falling frequency, a shade was painted if it is no blend of two that were.
    std::int64_t marked = 0;
    for (const ShadeCount& entry : std::span(shades).subspan(1)) {
        marked += entry.shade.brightness() > brightest / 4 ? entry.pixels : 0;
    }
    for (const ShadeCount& entry : shades) {
        double nearest = HUGE_VAL;
        for (const Shade& a : hardener.painted_) {
            for (const Shade& b : hardener.painted_) {
                nearest = std::min(nearest, distanceToBlend(entry.shade, a, b));
            }
        }
        constexpr std::int64_t rarest = 500;
        if (nearest > brightest / 4 && entry.pixels * rarest >= marked) {
            hardener.painted_.push_back(entry.shade);
        }
    }
    return hardener;
}

Shade EdgeHardener::harden(const Shade& shade) const {
    if (halfway_) {
        return painted_[shade.brightness() > *halfway_ ? 1 : 0];
    }
    return std::ranges::min(
        painted_, {}, [&](const Shade& painted) { return cv::norm(vectorOf(shade) - vectorOf(painted)); });
}

} // namespace npc
