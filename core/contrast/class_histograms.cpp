#include "core/contrast/class_histograms.hpp"

namespace npc {

std::vector<ClassId> ClassHistograms::classes() const {
    std::vector<ClassId> ids;
    ids.reserve(rows_.size());
    for (const auto& [id, row] : rows_) {
        ids.push_back(id);
    }
    return ids;
}

std::int64_t ClassHistograms::total(ClassId id) const {
    const auto row = rows_.find(id);
    return row == rows_.end() ? 0 : row->second.total;
}

void ClassHistograms::addCounts(ClassId id, std::span<const std::pair<int, int>> counts) {
    if (!counts.empty()) {
        Row& row = rows_[id];
        row.counts.resize(binCount_);
        for (const auto& [bin, count] : counts) {
            row.counts[bin] += count;
            row.total += count;
        }
    }
}

void ClassHistograms::count(ClassId id, std::span<const int> bins, int step) {
    if (id == noClass) {
        return;
    }
    Row& row = rows_[id];
    row.counts.resize(binCount_);
    std::int64_t valid = 0;
    for (const int bin : bins) {
        if (bin >= 0) {
            row.counts[bin] += step;
            ++valid;
        }
    }
    row.total += step * valid;
    if (row.total == 0) {
        rows_.erase(id);
    }
}

} // namespace npc
