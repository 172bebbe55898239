#pragma once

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

    /// Writes the features of `length` pixels from `start` rightwards, a pixel's after another's.
    void describe(cv::Point start, int length, float* out) const;

private:
    struct Filtered {
        ChannelImages near;
        ChannelImages far; ///< At a coarser level, where wide filters are cheap.
    };

    cv::Rect nearArea_;
    cv::Rect farArea_;
    std::vector<Filtered> channels_;
};

/// A row of features for each of the sites' pixels.
cv::Mat1f describeSites(const BandStack& stack, const cv::Mat1f& channels, const Sites& sites, int level,
                        const Job& job);

} // namespace npc
