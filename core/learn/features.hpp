#pragma once

#include "core/learn/forest.hpp"
#include "core/learn/sites.hpp"

namespace npc {

/// What each pixel of an area and its surroundings look like in every channel.
class Features {
public:
    /// `channels` has a row of weights for each; a few of them make the cost of filtering independent of the
    /// number of bands. `area` is in the level's pixels, as are all positions here.
    Features(const BandStack& stack, const cv::Mat1f& channels, cv::Rect area, int level);

    static int countFor(const cv::Mat1f& channels);
    /// The index of the feature that is the pixel's own value.
    static int ownValueIn(int channel);

    /// Writes a column of `features` for each pixel.
    void describe(std::span<const SitePixel> pixels, cv::Mat1f features) const;
    /// An image of the area for each class: its probability by `forest`.
    ChannelImages probabilities(const Forest& forest) const;

private:
    cv::Rect area_;
    cv::Point origin_; ///< Of the filtered channels: at or just before the area's corner.
    ChannelImages images_;
    std::vector<simd::FilteredChannel> channels_;
};

/// A column of features for each of the sites' pixels.
cv::Mat1f describeSites(const BandStack& stack, const cv::Mat1f& channels, const Sites& sites, int level,
                        const Job& job);

} // namespace npc
