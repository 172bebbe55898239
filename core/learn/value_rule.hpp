#pragma once

#include "core/learn/band_stack.hpp"
#include "core/learn/forest.hpp"

namespace npc {

/// A small forest that judges a pixel by its own values alone. It cannot be misled by where the strokes
/// were put, and it needs no surroundings, so it can classify every n-th pixel.
class ValueRule {
public:
    /// `examples` has a feature for each row of `channels`.
    ValueRule(cv::Mat1f channels, const Examples& examples, int classCount, const Job& job);

    const cv::Mat1f& channels() const { return channels_; }

    /// An image of probabilities for each class, from `planes`, which are the channels. Outside a mask they
    /// are 0.
    ChannelImages probabilities(const ChannelImages& planes, const cv::Mat1b& mask = {}) const {
        return forest_.predict(planes, mask);
    }
    /// The same for an area of a level, with its noise smoothed a little.
    ChannelImages probabilities(const BandStack& stack, cv::Rect area, int level,
                                const cv::Mat1b& mask = {}) const;

private:
    cv::Mat1f channels_;
    Forest forest_;
};

} // namespace npc
