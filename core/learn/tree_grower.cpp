#include "core/learn/tree_grower.hpp"

#include <opencv2/core.hpp>

#include <algorithm>
#include <span>

namespace npc {
namespace {

constexpr int deepestBranch = 20;
constexpr int splitsTried = 12;
/// A split is rated on an even sample, which is as good and bounds the cost near the root.
constexpr int largestSample = 160;

class TreeGrower {
public:
    TreeGrower(const cv::Mat_<std::int8_t>& features, std::vector<std::vector<int>> examplesOfClass, int seed)
        : features_(features), examples_(std::move(examplesOfClass)),
          random_(0x9E3779B97F4A7C15ULL * (seed + 1)), tree_{static_cast<int>(examples_.size())},
          parts_((deepestBranch + 1) * examples_.size()) {}

    simd::Trees grow() {
        std::size_t count = 0;
        for (int index = 0; index < tree_.classCount; ++index) {
            if (!examples_[index].empty()) {
                parts_[count++] = {index, examples_[index]};
                fewestToSplit_ = std::min(fewestToSplit_, static_cast<int>(examples_[index].size()));
            }
        }
        tree_.roots = {branch({parts_.data(), count}, 0)};
        return std::move(tree_);
    }

private:
    /// A node's examples of one class. With the classes apart, counting them is a plain sum.
    struct Part {
        int classIndex = 0;
        std::span<int> examples;
        std::size_t below = 0; ///< How many of them the node's split has put first.
    };

    struct Split {
        float purity = 0;
        int feature = 0;
        int threshold = 0;
    };

    int anyBelow(std::size_t limit) { return static_cast<int>(std::uint64_t{random_.next()} * limit >> 32); }

    void drawSample(std::span<const Part> parts, int total) {
        const std::size_t stride = total / largestSample + 1;
        sample_.clear();
        sampleEnds_.clear();
        std::size_t at = anyBelow(stride);
        for (const Part& part : parts) {
            for (; at < part.examples.size(); at += stride) {
                sample_.push_back(part.examples[at]);
            }
            at -= part.examples.size();
            sampleEnds_.push_back(static_cast<int>(sample_.size()));
        }
    }

    /// Cuts one feature at random, and rates the halves by Gini's measure.
    Split randomSplit() {
        const int feature = anyBelow(features_.rows);
        const std::int8_t* values = features_[feature];
        const std::int8_t one = values[sample_[anyBelow(sample_.size())]];
        const std::int8_t other = values[sample_[anyBelow(sample_.size())]];
        const int threshold = std::min(one, other) + anyBelow(std::abs(one - other));
        int below = 0;
        int lowSquares = 0;
        int highSquares = 0;
        for (int start = 0; const int end : sampleEnds_) {
            int low = 0;
            for (int at = start; at < end; ++at) {
                low += values[sample_[at]] <= threshold ? 1 : 0;
            }
            const int high = end - std::exchange(start, end);
            below += low;
            lowSquares += low * low;
            highSquares += (high - low) * (high - low);
        }
        const int above = static_cast<int>(sample_.size()) - below;
        if (below == 0 || above == 0) {
            return {};
        }
        return {static_cast<float>(lowSquares * above + highSquares * below) /
                    static_cast<float>(below * above),
                feature, threshold};
    }

    simd::Trees::Link leafOf(std::span<const Part> parts, int total) {
        const std::size_t start = tree_.votes.size();
        tree_.votes.resize(start + tree_.classCount);
        // Rounding the running sum shares out exactly all the votes.
        for (int reached = 0, given = 0; const Part& part : parts) {
            reached += static_cast<int>(part.examples.size());
            const int due = (reached * simd::votesOfTree + total / 2) / total;
            tree_.votes[start + part.classIndex] = static_cast<std::uint8_t>(due - std::exchange(given, due));
        }
        return ~static_cast<int>(start / tree_.classCount);
    }

    void partition(Part& part, const Split& split) {
        const std::int8_t* values = features_[split.feature];
        spare_.resize(std::max(spare_.size(), part.examples.size()));
        int* low = part.examples.data();
        int* high = spare_.data();
        for (const int threshold = split.threshold; const int example : part.examples) {
            const int isBelow = values[example] <= threshold ? 1 : 0;
            *low = *high = example;
            low += isBelow;
            high += 1 - isBelow;
        }
        std::copy(spare_.data(), high, low);
        part.below = low - part.examples.data();
    }

    simd::Trees::Link branch(std::span<Part> parts, int depth) {
        int total = 0;
        std::ranges::for_each(parts,
                              [&](const Part& part) { total += static_cast<int>(part.examples.size()); });
        Split best;
        if (depth < deepestBranch && total >= fewestToSplit_ && parts.size() > 1) {
            drawSample(parts, total);
            for (int attempt = 0; attempt < splitsTried; ++attempt) {
                const Split split = randomSplit();
                best = split.purity > best.purity ? split : best;
            }
        }
        if (best.purity == 0) {
            return leafOf(parts, total);
        }
        std::ranges::for_each(parts, [&](Part& part) { partition(part, best); });
        const auto side = [&](bool upper) {
            Part* const first = parts.data() + parts.size();
            Part* end = first;
            for (const Part& part : parts) {
                *end = {part.classIndex,
                        upper ? part.examples.subspan(part.below) : part.examples.first(part.below)};
                end += end->examples.empty() ? 0 : 1;
            }
            return branch({first, end}, depth + 1);
        };
        const int fork = static_cast<int>(tree_.forks.size());
        tree_.forks.emplace_back();
        const simd::Trees::Fork made{static_cast<std::uint16_t>(best.feature),
                                     static_cast<std::int8_t>(best.threshold), side(false), side(true)};
        tree_.forks[fork] = made;
        return fork;
    }

    const cv::Mat_<std::int8_t>& features_;
    std::vector<std::vector<int>> examples_;
    cv::RNG random_;
    simd::Trees tree_;
    std::vector<Part> parts_; ///< Those of each node from the root to the present one.
    std::vector<int> sample_;
    std::vector<int> sampleEnds_;
    std::vector<int> spare_;
    /// Small nodes are left mixed, unless a whole class is smaller still. Splitting them too makes the trees
    /// three
    /// times as large, and no better.
    int fewestToSplit_ = 24;
};

} // namespace

simd::Trees growTree(const cv::Mat_<std::int8_t>& features,
                     const std::vector<std::vector<int>>& examplesOfClass, int seed) {
    return TreeGrower(features, examplesOfClass, seed).grow();
}

} // namespace npc
