#pragma once

#include "core/page/page.hpp"
#include "core/support/job.hpp"

#include <mutex>

namespace npc {

/// A page that a book learns from. Its bands are read when they are first needed, into the cache on disk, so
/// that memory does not grow with the pages. Safe on any thread.
class PaintedPage {
public:
    PaintedPage(Page page, const std::optional<cv::Rect>& region);

    const PageSource& source() const { return page_.source; }
    /// Those in the region.
    const LabelMap& labels() const { return labels_; }
    const Labelling& labelling() const { return page_.labelling; }
    const std::optional<cv::Rect>& region() const { return region_; }
    std::vector<BandPtr> bands(const std::vector<int>& indices, const Job& job) const;

private:
    mutable std::mutex mutex_;
    mutable Page page_; ///< Only its list of bands ever changes.
    std::optional<cv::Rect> region_;
    LabelMap labels_;
};
using PaintedPagePtr = std::shared_ptr<const PaintedPage>;

} // namespace npc
