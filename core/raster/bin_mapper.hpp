#pragma once

#include "core/contrast/binning.hpp"
#include "core/raster/sample_format.hpp"

#include <span>

namespace npc {

/// Turns a band's stored values into bins, a run at a time.
class BinMapper {
public:
    /// The bin of NaN, infinite and no-data pixels.
    static constexpr int invalid = -1;

    BinMapper(Binning binning, const SampleFormat& format, const ValueSummary& summary);

    const Binning& binning() const { return binning_; }

    /// `values` points to as many samples of the format's depth as `bins` has room for.
    void map(const void* values, std::span<int> bins) const;

private:
    int binOf(double value) const { return format_.isValid(value) ? binning_.binOf(value) : invalid; }

    Binning binning_;
    SampleFormat format_;
    int tableStart_ = 0;
    /// For small integers: the bin of each value that the band holds, and a last one for all others.
    std::vector<int> table_;
};

} // namespace npc
