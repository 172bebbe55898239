#pragma once

#include "core/raster/sample_format.hpp"
#include "core/raster/tile_store.hpp"
#include "core/support/job.hpp"

#include <memory>

namespace npc {

/// The pixels of one band, readable by tile at any level from any thread. Immutable.
class Band {
public:
    Band(cv::Size size, const SampleFormat& format, ValueSummary summary,
         std::shared_ptr<const TileSource> tiles);

    Band(const Band&) = delete;
    Band& operator=(const Band&) = delete;
    ~Band();

    /// A band that keeps a copy of `values` in memory.
    static std::shared_ptr<const Band> fromImage(const cv::Mat& values, std::optional<double> noData = {});

    cv::Size size() const { return layout_.grid(0).size(); }
    const SampleFormat& format() const { return format_; }
    const ValueSummary& summary() const { return summary_; }
    const PyramidLayout& layout() const { return layout_; }

    cv::Mat tile(TileAddress address) const { return tiles_->read(address); }
    /// A copy of `area`, given in the level's own pixels and lying inside it.
    cv::Mat region(cv::Rect area, int level = 0, Reduction reduction = Reduction::Sample) const;
    /// The means of a small area that is read again and again, without keeping the whole tiles that it
    /// touches. They are shared: never write to them.
    cv::Mat keptRegion(cv::Rect area, int level) const;
    /// Of `area` alone, which is given in the level's own pixels.
    ValueSummary summaryOf(cv::Rect area, int level = 0, const Job& job = {}) const;
    /// Empty for an invalid pixel.
    std::optional<double> valueAt(cv::Point pixel) const;

private:
    PyramidLayout layout_;
    SampleFormat format_;
    ValueSummary summary_;
    std::shared_ptr<const TileSource> tiles_;
};

using BandPtr = std::shared_ptr<const Band>;

} // namespace npc
