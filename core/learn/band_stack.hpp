#pragma once

#include "core/bands/computed_band.hpp"

#include <span>

namespace npc {

/// An image of one area for each channel.
using ChannelImages = std::vector<cv::Mat1f>;

/// A page's bands on a common scale, as all learning sees them. Nothing outside the region is ever read:
/// its edge is repeated instead. Immutable and safe on any thread.
class BandStack {
public:
    /// `region` lies on the page. The default is all of it.
    explicit BandStack(std::vector<BandPtr> bands, const std::optional<cv::Rect>& region = {});

    /// Takes a band's values to a mean of 0 and a range of about 1.
    struct Standard {
        double centre = 0;
        double scale = 0;

        static Standard of(const ValueSummary& summary);
    };

    /// What carries a rule to the same band of another page.
    struct Exposure {
        Standard region{0, 1}; ///< How the region's standard differs from the whole page's.
        double contrast =
            0; ///< The page's range as a share of its mean; 0 where the mean is no measure of light.
        double range = 0;
    };
    std::vector<Exposure> exposure() const;
    /// The whole of another page, on the scale that the region with this `exposure` would have there. A page
    /// with far less contrast is not stretched to match, or the grain of a blank one would pass for writing.
    static BandStack exposedAs(std::vector<BandPtr> bands, const std::vector<Exposure>& exposure);

    /// The same, for reading the same scattered cells at each training, whose tiles would not fit in memory.
    BandStack forRecurringCells() const;

    /// The same, for bands whose values are proportional to the light.
    BandStack asLinear() const;
    /// The same, with the black spectrum of another stack.
    BandStack withBlackOf(const BandStack& other) const;
    /// The spectrum of no light. Empty unless the values are linear.
    const cv::Mat1f& blackSpectrum() const { return black_; }

    int bandCount() const { return static_cast<int>(bands_.size()); }
    /// The length of a spectrum. Among very many bands neighbours are alike, and are added up.
    int depth() const { return std::min(bandCount(), 48); }
    cv::Size pageSize() const { return bands_.front()->size(); }
    cv::Rect region() const { return region_; }

    /// A plane for each row of `weights`, which has up to six, and depth() columns. `area` is in the level's
    /// pixels, and the level need not be one that the bands store. A pixel without data has the band's mean.
    ChannelImages mix(const cv::Mat1f& weights, cv::Rect area, int level,
                      Reduction reduction = Reduction::Mean) const;
    cv::Mat1f standardValues(int band, cv::Rect area, int level, Reduction reduction) const;
    /// A row for each of `pixels`, which lie close together in the region, in the level's pixels.
    cv::Mat1f spectraAt(std::span<const cv::Point> pixels, int level = 0) const;
    /// Not 0 at the pixels of the region where any band has data. Above level 0, a pixel's corner counts.
    cv::Mat1b hasData(cv::Rect area, int level = 0) const;

private:
    /// The standard of each band inside `region_`.
    std::vector<Standard> standardsOfRegion() const;
    /// The same for the whole page, but without a dark backdrop, which another page may not have.
    std::vector<Standard> standardsOfLeaf() const;
    /// The level's pixels that are made of the region's alone. Empty where there are none in store.
    cv::Rect storedInside(int level) const;
    /// Fast path: adds cached bands of one sample type to the weighted sums.
    void addStored(cv::Range bands, const cv::Mat1f& weights, const LevelArea& part,
                   ChannelImages& planes) const;
    int groupOf(int band) const { return band * depth() / bandCount(); }

    std::vector<BandPtr> bands_;
    cv::Rect region_;
    std::vector<Standard> standards_;
    cv::Mat1f black_;
    bool keepsCells_ = false;
};

} // namespace npc
