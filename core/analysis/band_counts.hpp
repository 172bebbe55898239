#pragma once

#include "core/labels/label_map.hpp"
#include "core/page/method.hpp"
#include "core/raster/band.hpp"
#include "core/raster/bin_mapper.hpp"
#include "core/support/job.hpp"

namespace npc {

/// One band's histograms under some labels, and the bins that they count in.
struct BandCounts {
    SampleFormat format;
    ValueSummary summary;
    std::shared_ptr<const BinMapper> mapper;
    ClassHistograms histograms;

    const Binning& binning() const { return mapper->binning(); }
    /// False where the bins depend on the labels, so that each edit needs a recount.
    bool canFollowEdits() const { return binning().kind() != Binning::Kind::AroundValues; }
};

/// Counts from nothing. `values` are the band's LabelledValues under `labels`.
BandCounts countLabels(const SampleFormat& format, const ValueSummary& summary, const cv::Mat& values,
                       const LabelMap& labels, const BinSettings& method);

/// The pixels whose class an edit changed, worked out once for all bands.
class Relabelling {
public:
    explicit Relabelling(const LabelEdit& edit);

    /// Subtracts and adds the changed pixels. Reads only the tiles that hold one.
    void applyTo(BandCounts& counts, const Band& band, const Job& job) const;
    bool empty() const { return tiles_.empty(); }

private:
    struct Change {
        LabelRun before;
        ClassId after = noClass;
    };

    std::vector<std::pair<int, std::vector<Change>>> tiles_;
};

} // namespace npc
