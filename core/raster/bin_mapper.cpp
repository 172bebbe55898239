#include "core/raster/bin_mapper.hpp"

#include <algorithm>

namespace npc {

BinMapper::BinMapper(Binning binning, const SampleFormat& format, const ValueSummary& summary)
    : binning_(std::move(binning)), format_(format) {
    if (format.isTabular()) {
        tableStart_ = static_cast<int>(summary.extremes.low);
        table_.resize(static_cast<std::size_t>(summary.extremes.width()) + 1);
        for (int i = 0; i < static_cast<int>(table_.size()); ++i) {
            table_[i] = binOf(tableStart_ + i);
        }
        table_.push_back(invalid);
    }
}

void BinMapper::map(const void* values, std::span<int> bins) const {
    visitDepth(format_.depth(), [&]<typename Sample>(Sample) {
        const auto* samples = static_cast<const Sample*>(values);
        if constexpr (std::is_integral_v<Sample>) {
            const int* table = table_.data();
            const auto outside = static_cast<unsigned>(table_.size()) - 1;
            const int start = tableStart_;
            int* out = bins.data();
            const std::size_t end = bins.size();
#pragma GCC unroll 8
            for (std::size_t i = 0; i < end; ++i) {
                out[i] = table[std::min(static_cast<unsigned>(samples[i] - start), outside)];
            }
        } else {
            for (std::size_t i = 0; i < bins.size(); ++i) {
                bins[i] = binOf(samples[i]);
            }
        }
    });
}

} // namespace npc
