#pragma once

#include "core/learn/channels.hpp"

namespace npc {

/// What each pixel of an area and its surroundings look like in every channel.
class Features {
public:
    Features(const Channels& channels, cv::Rect area);

    static int countFor(const Channels& channels);
    /// The index of the feature that is the pixel's own value.
    static int ownValueIn(int channel);

    /// Writes the features of `length` page pixels from `start` rightwards, a pixel's after another's.
    void describe(cv::Point start, int length, float* out) const;
    bool hasData(cv::Point pixel) const { return hasData_(pixel - nearArea_.tl()) != 0; }

private:
    struct Filtered {
        std::vector<cv::Mat1f> near; ///< At full resolution.
        std::vector<cv::Mat1f> far;  ///< At a coarser level, where wide filters are cheap.
    };

    cv::Rect nearArea_;
    cv::Rect farArea_;
    cv::Mat1b hasData_;
    std::vector<Filtered> channels_;
};

/// A row of features for each of the sites' pixels.
cv::Mat1f describeSites(const Channels& channels, const Sites& sites, const Job& job);

} // namespace npc
