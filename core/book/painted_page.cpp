#include "core/book/painted_page.hpp"

#include "core/bands/page_bands.hpp"

namespace npc {

PaintedPage::PaintedPage(Page page, const std::optional<cv::Rect>& region)
    : page_(std::move(page)), region_(region),
      labels_(region ? page_.labelling.labels.within(*region) : page_.labelling.labels) {
    page_.bands.resize(page_.source.bands.size());
}

std::vector<BandPtr> PaintedPage::bands(const std::vector<int>& indices, const Job& job) const {
    const std::scoped_lock lock(mutex_);
    readBands(page_, indices, [&] { return job.silent(); }, Keeping::OnDisk);
    return page_.bandsAt(indices);
}

} // namespace npc
