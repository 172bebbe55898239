#pragma once

#include "core/labels/label_map.hpp"
#include "core/learn/band_stack.hpp"

namespace npc {

/// The side of the cells in which pixels are sampled.
constexpr int siteSide = 64;

struct SitePixel {
    cv::Point position;
    ClassId id = noClass;
    std::int64_t order = 0; ///< How many labelled pixels come before it in label order.
};

/// Sampled pixels that lie close enough together to share the work of filtering.
struct Site {
    cv::Rect bounds;
    std::vector<SitePixel> pixels;

    void add(const SitePixel& pixel);
};

using Sites = std::vector<Site>;

std::vector<SitePixel> pixelsOf(const Sites& sites);
Sites selectPixels(const Sites& sites, const std::function<bool(const SitePixel&)>& wanted);
/// Calls `visit(site, first)` on several threads, where `first` is where its pixels start in pixelsOf().
void forEachSite(const Sites& sites, const Job& job, const std::function<void(const Site&, int)>& visit);
/// A row for each of the sites' pixels, which are those of `level`.
cv::Mat1f spectraOf(const BandStack& stack, const Sites& sites, int level, const Job& job);

/// Every site is read in every band, so many bands get fewer than `most`.
int affordableSites(int most, const BandStack& stack);

/// About `pixelCount` labelled pixels that have data, shared evenly among the classes. They lie in about
/// `siteCount` sites at most, and never in none for a class.
Sites labelledSites(const BandStack& stack, const LabelMap& labels, int siteCount, int pixelCount);

/// Cells of `level` in which each class is painted, about `count` in all. A small stroke on its own is as
/// likely to be among them as a cell of a large one, so that a correction is not passed over.
std::vector<cv::Rect> paintedCells(const LabelMap& labels, int level, int count);

/// At most `count` cells that are spread evenly over `region`.
std::vector<cv::Rect> evenCells(cv::Rect region, int count);

/// Whether the cell of a grid with this index is among an evenly spread `share` of them.
bool isInEvenSample(int index, double share);

/// The class ids of `area` of a level. A stroke that is thinner than the level's pixels is not lost.
cv::Mat1b labelsAt(const LabelMap& labels, cv::Rect area, int level);

} // namespace npc
