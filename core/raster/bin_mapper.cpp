#include "core/raster/bin_mapper.hpp"

namespace npc {

BinMapper::BinMapper(Binning binning, const SampleFormat& format, const ValueSummary& summary)
    : binning_(std::move(binning)), format_(format) {
    if (format.isTabular()) {
        tableStart_ = static_cast<int>(summary.extremes.low);
        table_.resize(static_cast<std::size_t>(summary.extremes.width()) + 1);
        for (int i = 0; i < static_cast<int>(table_.size()); ++i) {
            table_[i] = binOf(tableStart_ + i);
        }
    }
}

void BinMapper::map(const void* values, std::span<int> bins) const {
    visitDepth(format_.depth(), [&]<typename Sample>(Sample) {
        const auto* samples = static_cast<const Sample*>(values);
        if constexpr (std::is_integral_v<Sample>) {
            const std::span table(table_);
            const int start = tableStart_;
            for (std::size_t i = 0; i < bins.size(); ++i) {
                const auto entry = static_cast<std::size_t>(samples[i] - start);
                bins[i] = entry < table.size() ? table[entry] : invalid;
            }
        } else {
            for (std::size_t i = 0; i < bins.size(); ++i) {
                bins[i] = binOf(samples[i]);
            }
        }
    });
}

} // namespace npc
