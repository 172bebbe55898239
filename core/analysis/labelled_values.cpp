#include "core/analysis/labelled_values.hpp"

#include <algorithm>
#include <cstring>

namespace npc {

LabelledValues::LabelledValues(const LabelMap& labels, int depth) : labels_(labels) {
    int count = 0;
    for (const LabelMap::Entry& entry : labels.tiles()) {
        starts_.push_back(count);
        for (const LabelRun& run : *entry.tile) {
            count += run.length();
        }
    }
    values_.create(1, count, depth);
}

cv::Mat LabelledValues::of(const Band& band, const LabelMap& labels, const Job& job) {
    LabelledValues gathered(labels, band.format().depth());
    for (const LabelMap::Entry& entry : labels.tiles()) {
        job.throwIfCancelled();
        gathered.add(labels.grid().rect(entry.index), band.tile({.index = entry.index}));
    }
    return gathered.values();
}

void LabelledValues::add(cv::Rect area, const cv::Mat& block) {
    const auto& tiles = labels_.tiles();
    for (const int index : labels_.grid().touching(area)) {
        const auto entry = std::ranges::lower_bound(tiles, index, {}, &LabelMap::Entry::index);
        if (entry == tiles.end() || entry->index != index) {
            continue;
        }
        const cv::Point origin = labels_.grid().rect(index).tl() - area.tl();
        std::uint8_t* out = values_.ptr(0, starts_[entry - tiles.begin()]);
        for (const LabelRun& run : *entry->tile) {
            const std::size_t bytes = run.length() * block.elemSize();
            std::memcpy(out, block.ptr(origin.y + run.y, origin.x + run.first), bytes);
            out += bytes;
        }
    }
}

} // namespace npc
