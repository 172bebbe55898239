#pragma once

#include "core/learn/forest.hpp"
#include "core/learn/training_samples.hpp"

// Self-training: a first forest labels a sample of the page, and the final forest learns from that too. It
// thus meets the kinds of ground and of writing that no stroke touched.
namespace npc {

/// A row for each class, with a column for each column of `features`.
ChannelImages probabilitiesOf(const Forest& forest, const cv::Mat1f& features, const Job& job);

/// Paler copies of some examples. People paint the clearest letters, and the page has fainter ones too.
Examples fadedCopies(const Examples& examples, const std::vector<Writing>& writing);

/// Factors on the probabilities of a forest that learnt from `learnt`, and gave `onPage` for the sample.
/// Ink is a far larger share of the strokes than of the page, so without them the forest finds too much of
/// it.
std::vector<float> classWeights(const ChannelImages& onPage, const PageSample& page, const Examples& learnt);

/// The likeliest class of each pixel of the sample, except that writing must lie on a line.
std::vector<int> pseudoLabels(const ChannelImages& onPage, const PageSample& page,
                              const std::vector<float>& weights);

} // namespace npc
