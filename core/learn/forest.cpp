#include "core/learn/forest.hpp"

#include "core/learn/tree_grower.hpp"

#include <opencv2/core.hpp>

#include <algorithm>

namespace npc {
namespace {

/// Spreads the values of some examples over a byte. The outermost are left out, which may be outliers.
simd::ByteScale scaleFor(const float* values, std::span<const int> examples) {
    std::array lows{FLT_MAX, FLT_MAX};
    std::array highs{-FLT_MAX, -FLT_MAX};
    for (const int example : examples) {
        const float value = values[example];
        lows = {std::min(lows[0], value), std::min(lows[1], std::max(lows[0], value))};
        highs = {std::max(highs[0], value), std::max(highs[1], std::min(highs[0], value))};
    }
    const int rank = highs[1] > lows[1] ? 1 : 0;
    if (highs[rank] <= lows[rank]) {
        return {};
    }
    constexpr float steps = 240;
    constexpr float finestShare = 0.001F;
    const float middle = (lows[rank] + highs[rank]) / 2;
    const float factor = steps / std::max({highs[rank] - lows[rank], finestShare * std::abs(middle), 1e-20F});
    return {factor, std::round(-middle * factor)};
}

/// As many of each class, so that a rare one's values are not cut off.
std::vector<int> someOfEachClass(const std::vector<std::vector<int>>& examplesOfClass) {
    std::vector<int> some;
    for (const std::vector<int>& examples : examplesOfClass) {
        for (std::size_t at = 0; at < examples.size(); at += examples.size() / 128 + 1) {
            some.push_back(examples[at]);
        }
    }
    return some;
}

void plant(const simd::Trees& tree, simd::Trees& forest) {
    const auto moved = [forks = static_cast<int>(forest.forks.size()),
                        leaves = static_cast<int>(forest.votes.size()) / forest.classCount](
                           simd::Trees::Link link) { return link < 0 ? link - leaves : link + forks; };
    forest.roots.push_back(moved(tree.roots.front()));
    for (const auto& [feature, threshold, upTo, above] : tree.forks) {
        forest.forks.push_back({feature, threshold, moved(upTo), moved(above)});
    }
    forest.votes.insert(forest.votes.end(), tree.votes.begin(), tree.votes.end());
}

} // namespace

void Examples::append(const Examples& more) {
    if (features.empty() || more.features.empty()) {
        features = features.empty() ? more.features : features;
    } else {
        cv::hconcat(cv::Mat(features), more.features, features);
    }
    classIndices.insert(classIndices.end(), more.classIndices.begin(), more.classIndices.end());
}

Forest::Forest(const Examples& examples, int classCount, int groups, const Job& job)
    : scales_(examples.features.rows), trees_{classCount} {
    std::vector<std::vector<int>> examplesOfClass(classCount);
    for (int example = 0; const int index : examples.classIndices) {
        examplesOfClass[index].push_back(example++);
    }
    const std::vector<int> some = someOfEachClass(examplesOfClass);
    cv::Mat_<std::int8_t> bytes(examples.features.size());
    for (int feature = 0; feature < bytes.rows && !some.empty(); ++feature) {
        scales_[feature] = scaleFor(examples.features[feature], some);
        simd::toBytes({examples.features[feature], examples.classIndices.size()}, scales_[feature],
                      bytes[feature]);
    }
    std::vector<simd::Trees> trees(groups * simd::groupSize);
    parallelFor(static_cast<int>(trees.size()), job,
                [&](int index) { trees[index] = growTree(bytes, examplesOfClass, index); });
    std::ranges::for_each(trees, [this](const simd::Trees& tree) { plant(tree, trees_); });
}

std::vector<cv::Mat1f> Forest::predict(std::span<const cv::Mat1f> features, const cv::Mat1b& mask) const {
    using simd::blockSize;
    std::vector<cv::Mat1f> probabilities(trees_.classCount);
    std::ranges::for_each(probabilities, [&](cv::Mat1f& plane) { plane.create(features.front().size()); });
    const int stride = static_cast<int>(scales_.size()) * blockSize;
    cv::Mat_<std::int8_t> blocks(simd::Batch::capacity, stride);
    std::vector<float> votes(simd::Batch::capacity * probabilities.size() * blockSize);
    const std::size_t total = features.front().total();
    const auto lengthAt = [total](std::size_t first) {
        return std::min<std::size_t>(blockSize, total - first);
    };
    for (std::size_t start = 0; start < total; start += simd::Batch::capacity * blockSize) {
        simd::Batch batch{blocks[0], stride};
        for (std::size_t first = start; first < total && batch.count < simd::Batch::capacity;
             first += blockSize) {
            const std::size_t count = lengthAt(first);
            std::uint64_t wanted = ~std::uint64_t{0} >> (blockSize - count);
            for (std::size_t at = 0; at < count && !mask.empty(); ++at) {
                wanted ^= std::uint64_t{mask[0][first + at] == 0} << at;
            }
            for (std::size_t feature = 0; feature < scales_.size() && wanted != 0; ++feature) {
                simd::toBytes({features[feature][0] + first, count}, scales_[feature],
                              blocks[batch.count] + feature * blockSize);
            }
            batch.wanted[batch.count++] = wanted;
        }
        simd::voteOn(trees_, batch, votes.data());
        const float* found = votes.data();
        for (std::size_t first = start; first < start + batch.count * blockSize; first += blockSize) {
            for (cv::Mat1f& plane : probabilities) {
                std::copy_n(std::exchange(found, found + blockSize), lengthAt(first), plane[0] + first);
            }
        }
    }
    return probabilities;
}

cv::Mat1b likeliestIn(std::span<const cv::Mat1f> probabilities) {
    cv::Mat likeliest = cv::Mat1b::zeros(probabilities.front().size());
    cv::Mat highest = probabilities.front().clone();
    for (int index = 1; index < std::ssize(probabilities) && !highest.empty(); ++index) {
        cv::max(likeliest, cv::Mat((probabilities[index] > highest) & index), likeliest);
        cv::max(highest, cv::Mat(probabilities[index]), highest);
    }
    return likeliest;
}

} // namespace npc
