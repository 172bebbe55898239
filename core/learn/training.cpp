#include "core/learn/training.hpp"

#include "core/learn/features.hpp"

#include <algorithm>

namespace npc {
namespace {

int likeliestClass(const Forest& forest, const float* features, std::span<const float> weights) {
    std::array<float, classIdCount> storage; // Not cleared, as this runs for every pixel.
    const std::span probabilities(storage.data(), weights.size());
    forest.predict(features, probabilities);
    std::ranges::transform(probabilities, weights, probabilities.begin(), std::multiplies());
    return static_cast<int>(std::ranges::max_element(probabilities) - probabilities.begin());
}

std::vector<int> likeliestClasses(const Forest& forest, const cv::Mat1f& rows,
                                  std::span<const float> weights) {
    std::vector<int> indices(rows.rows);
    for (int row = 0; row < rows.rows; ++row) {
        indices[row] = likeliestClass(forest, rows[row], weights);
    }
    return indices;
}

/// Each class's share, and a little more, so that a class too rare to be met is not ruled out.
std::vector<float> classShares(std::span<const int> classIndices, int classCount) {
    std::vector<float> shares(classCount, 0.002F);
    for (const int index : classIndices) {
        shares[index] += 1 / static_cast<float>(classIndices.size());
    }
    return shares;
}

/// Ink is a far larger share of the strokes than of the page, so a forest sees it too readily. The root
/// corrects that halfway: strokes are no fair sample of their class, and the full ratio thins the writing.
std::vector<float> weightsForPage(const Forest& forest, const Examples& learnt, const cv::Mat1f& page,
                                  int classCount) {
    std::vector<float> weights =
        classShares(likeliestClasses(forest, page, std::vector(classCount, 1.0F)), classCount);
    std::ranges::transform(weights, classShares(learnt.classIndices, classCount), weights.begin(),
                           [](float onPage, float inExamples) { return std::sqrt(onPage / inExamples); });
    return weights;
}

} // namespace

int TrainedForest::decide(const float* features, std::span<const float> weights) const {
    return likeliestClass(forest, features, weights);
}

TrainedForest trainForest(const std::vector<BandPtr>& bands, const Sites& labelled, const Sites& page,
                          int classCount, const Job& job) {
    constexpr int firstGroups = 3;
    constexpr int finalGroups = 4;
    Channels channels(bands, labelled, classCount, job.part(0, 0.1));
    Examples examples{describeSites(channels, labelled, job.part(0.1, 0.25)), {}};
    std::ranges::transform(pixelsOf(labelled), std::back_inserter(examples.classIndices),
                           &SitePixel::classIndex);
    const cv::Mat1f pageRows = describeSites(channels, page, job.part(0.25, 0.5));

    // A first forest labels the sample of the page, and the final one learns from that too. It thus meets
    // the edges of the writing and the kinds of background that no stroke touched.
    const Forest first(examples, classCount, firstGroups, job.part(0.5, 0.65));
    const std::vector<int> guesses =
        likeliestClasses(first, pageRows, weightsForPage(first, examples, pageRows, classCount));
    examples.features.push_back(pageRows);
    examples.classIndices.insert(examples.classIndices.end(), guesses.begin(), guesses.end());
    Forest forest(examples, classCount, finalGroups, job.part(0.65, 1));

    std::vector<float> pageWeights = weightsForPage(forest, examples, pageRows, classCount);
    std::vector<float> equalWeights = classShares(examples.classIndices, classCount);
    std::ranges::transform(equalWeights, equalWeights.begin(), [](float share) { return 1 / share; });
    return {std::move(channels), std::move(forest), std::move(pageWeights), std::move(equalWeights)};
}

} // namespace npc
