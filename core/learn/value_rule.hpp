#pragma once

#include "core/learn/band_stack.hpp"
#include "core/learn/forest.hpp"

namespace npc {

/// A small forest that judges a pixel by its own values alone. It cannot be misled by where the strokes
/// were put, and it needs no surroundings, so it can classify every n-th pixel.
class ValueRule {
public:
    /// `examples` has a column for each row of `channels`.
    ValueRule(cv::Mat1f channels, const Examples& examples, int classCount, const Job& job);

    const cv::Mat1f& channels() const { return channels_; }

    /// A row of probabilities for each pixel of `planes`, which are the channels, in reading order.
    /// Where there is a mask, the rows outside it are 0.
    cv::Mat1f probabilities(const ChannelImages& planes, const cv::Mat1b& mask = {}) const;
    /// The same for an area of a level, with its noise smoothed a little.
    cv::Mat1f probabilities(const BandStack& stack, cv::Rect area, int level,
                            const cv::Mat1b& mask = {}) const;

private:
    cv::Mat1f channels_;
    Forest forest_;
    int classCount_;
};

/// The column of the highest value in a row, the first among equals.
inline int likeliestIn(const cv::Mat1f& probabilities, int row) {
    return static_cast<int>(std::max_element(probabilities[row], probabilities[row] + probabilities.cols) -
                            probabilities[row]);
}

} // namespace npc
