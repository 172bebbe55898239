#pragma once

#include "core/labels/label_map.hpp"
#include "core/support/job.hpp"

namespace npc {

struct SitePixel {
    cv::Point position;
    int classIndex = -1;    ///< Into the labels' classes; -1 where the label is not looked at.
    std::int64_t order = 0; ///< How many labelled pixels come before it in label order.
};

/// Sampled pixels that lie close enough together to share the work of filtering.
struct Site {
    cv::Rect bounds;
    std::vector<SitePixel> pixels;
};

using Sites = std::vector<Site>;

std::vector<SitePixel> pixelsOf(const Sites& sites);
Sites selectPixels(const Sites& sites, const std::function<bool(const SitePixel&)>& wanted);
/// Calls `visit(site, first)` on several threads, where `first` is where its pixels start in pixelsOf().
void forEachSite(const Sites& sites, const Job& job, const std::function<void(const Site&, int)>& visit);

/// A sample of each class's pixels, in about `siteCount` sites at most and never none for a class.
Sites labelledSites(const LabelMap& labels, int siteCount);

/// An even sample of `region`.
Sites pageSites(cv::Rect region, int siteCount);

} // namespace npc
