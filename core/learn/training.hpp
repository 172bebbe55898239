#pragma once

#include "core/learn/channels.hpp"
#include "core/learn/forest.hpp"

namespace npc {

/// All that is learnt from the labels.
struct TrainedForest {
    Channels channels;
    Forest forest;
    /// Factors on the classes' probabilities, for the fewest wrong pixels on the page.
    std::vector<float> pageWeights;
    /// Factors under which all classes are equally likely beforehand.
    std::vector<float> equalWeights;

    /// The index of the likeliest class.
    int decide(const float* features, std::span<const float> weights) const;
};

/// `page` is a sample of the whole page, whose labels are not looked at.
TrainedForest trainForest(const std::vector<BandPtr>& bands, const Sites& labelled, const Sites& page,
                          int classCount, const Job& job);

} // namespace npc
