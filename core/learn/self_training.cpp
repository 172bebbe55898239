#include "core/learn/self_training.hpp"

#include "core/raster/neighbourhood.hpp"

#include <opencv2/core.hpp>

#include <algorithm>

namespace npc {
namespace {

struct SelfTrainingParameters {
    double fadedContrast = 0.4; ///< A faded copy keeps this share of its difference from the ground.
    int fadedOneIn = 3;
    /// 1 would correct fully for the classes' shares. That thins the writing, because strokes are not a fair
    /// sample of their class.
    double weightExponent = 0.5;
    double leastClassShare = 0.002; ///< So that a class that the sample has missed is not ruled out.
};
constexpr SelfTrainingParameters selfTraining;

std::vector<double> classShares(std::span<const int> classIndices, int classCount) {
    std::vector<double> shares(classCount, selfTraining.leastClassShare);
    for (const int index : classIndices) {
        shares[index] += 1 / static_cast<double>(classIndices.size());
    }
    return shares;
}

} // namespace

ChannelImages probabilitiesOf(const Forest& forest, const cv::Mat1f& features, const Job& job) {
    constexpr int lot = 16 * simd::blockSize;
    ChannelImages probabilities(forest.trees().classCount);
    std::ranges::for_each(probabilities, [&](cv::Mat1f& row) { row.create(1, features.cols); });
    parallelFor((features.cols + lot - 1) / lot, job.silent(), [&](int index) {
        const cv::Range columns(index * lot, std::min(features.cols, (index + 1) * lot));
        ChannelImages rows(features.rows);
        std::ranges::generate(rows, [&, row = 0]() mutable { return features.row(row++).colRange(columns); });
        for (int row = 0; const cv::Mat1f& part : forest.predict(rows)) {
            part.copyTo(probabilities[row++].colRange(columns));
        }
    });
    return probabilities;
}

Examples fadedCopies(const Examples& examples, const std::vector<Writing>& writing) {
    // With two kinds of writing, a faded copy of one would look like the other.
    if (writing.size() != 1 || writing.front().isCrossed) {
        return {};
    }
    const Writing& only = writing.front();
    Examples copies;
    std::vector<int> columns;
    std::vector<int> groundColumns;
    for (int column = 0; column < examples.features.cols; column += selfTraining.fadedOneIn) {
        if (const int index = examples.classIndices[column];
            index == only.classIndex || index == only.ground) {
            columns.push_back(column);
            copies.classIndices.push_back(index);
        }
        if (examples.classIndices[column] == only.ground && column % 8 == 0) {
            groundColumns.push_back(column);
        }
    }
    if (groundColumns.empty()) {
        return {};
    }
    // All features are proportional to the image's contrast, so fading them is the same as fading the image.
    copies.features.create(examples.features.rows, static_cast<int>(columns.size()));
    std::vector<float> onGround(groundColumns.size());
    for (int feature = 0; feature < copies.features.rows; ++feature) {
        const float* values = examples.features[feature];
        std::ranges::transform(groundColumns, onGround.begin(),
                               [values](int column) { return values[column]; });
        const auto middle = onGround.begin() + std::ssize(onGround) / 2;
        std::ranges::nth_element(onGround, middle);
        std::ranges::transform(columns, copies.features[feature], [values, ground = *middle](int column) {
            return ground + static_cast<float>(selfTraining.fadedContrast) * (values[column] - ground);
        });
    }
    return copies;
}

std::vector<float> classWeights(const ChannelImages& onPage, const PageSample& page, const Examples& learnt) {
    const cv::Mat1b likeliest = likeliestIn(onPage);
    std::vector<int> found;
    for (int pixel = 0; pixel < likeliest.cols; ++pixel) {
        if (page.isUniform[pixel]) {
            found.push_back(likeliest(0, pixel));
        }
    }
    const int classCount = static_cast<int>(onPage.size());
    std::vector<float> weights(classCount);
    std::ranges::transform(classShares(found, classCount), classShares(learnt.classIndices, classCount),
                           weights.begin(), [](double ofPage, double ofExamples) {
                               return static_cast<float>(
                                   std::pow(ofPage / ofExamples, selfTraining.weightExponent));
                           });
    return weights;
}

std::vector<int> pseudoLabels(const ChannelImages& onPage, const PageSample& page,
                              const std::vector<float>& weights) {
    std::vector<int> labels;
    std::vector<float> votes(onPage.size());
    for (int pixel = 0; pixel < onPage.front().cols; ++pixel) {
        for (std::size_t index = 0; index < votes.size(); ++index) {
            votes[index] =
                (page.excluded[pixel] >> index & 1) != 0 ? -1 : weights[index] * onPage[index](0, pixel);
        }
        labels.push_back(static_cast<int>(std::ranges::max_element(votes) - votes.begin()));
    }
    return labels;
}

} // namespace npc
