#include "core/learn/forest.hpp"

#include <opencv2/core.hpp>

#include <algorithm>
#include <array>
#include <numeric>

namespace npc {
namespace {

constexpr int deepestBranch = 20;
constexpr int splitsTried = 8;

class TreeGrower {
public:
    /// `byFeature` has a row for each feature.
    TreeGrower(const cv::Mat1f& byFeature, std::span<const int> classIndices, int classCount, int seed)
        : byFeature_(byFeature), classIndices_(classIndices), random_(0x9E3779B97F4A7C15ULL * (seed + 1)),
          counts_(classCount), lower_(classCount) {}

    Forest::Tree grow() {
        std::vector<int> rows(classIndices_.size());
        std::iota(rows.begin(), rows.end(), 0);
        // Shuffled, so that each tree rates its splits on other samples.
        for (int at = 1; at < std::ssize(rows); ++at) {
            std::swap(rows[at], rows[random_.uniform(0, at + 1)]);
        }
        count(rows);
        for (const int inClass : counts_) {
            fewestToSplit_ = inClass > 0 ? std::min(fewestToSplit_, inClass) : fewestToSplit_;
        }
        tree_.nodes.resize(1);
        branch(0, rows, 0);
        return std::move(tree_);
    }

private:
    struct Split {
        double purity = 0;
        int feature = -1;
        float threshold = 0;
    };

    void count(std::span<const int> rows) {
        std::ranges::fill(counts_, 0);
        for (const int row : rows) {
            ++counts_[classIndices_[row]];
        }
    }

    /// Cuts one feature at random, and rates the halves by Gini's measure.
    Split randomSplit(std::span<const int> rows) {
        const int feature = random_.uniform(0, byFeature_.rows);
        const float* values = byFeature_[feature];
        const auto anyValue = [&] { return values[rows[random_.uniform(0, static_cast<int>(rows.size()))]]; };
        const float from = anyValue();
        const float to = anyValue();
        const float threshold = from + (to - from) * random_.uniform(0.0F, 1.0F);
        std::ranges::fill(lower_, 0);
        for (const int row : rows) {
            lower_[classIndices_[row]] += values[row] <= threshold ? 1 : 0;
        }
        const int below = std::reduce(lower_.begin(), lower_.end());
        const int above = static_cast<int>(rows.size()) - below;
        if (below == 0 || above == 0) {
            return {};
        }
        double purity = 0;
        for (std::size_t index = 0; index < counts_.size(); ++index) {
            const double low = lower_[index];
            const double high = counts_[index] - low;
            purity += low * low / below + high * high / above;
        }
        return {purity, feature, threshold};
    }

    void branch(int node, std::span<int> rows, int depth) {
        count(rows);
        Split best;
        if (depth < deepestBranch && std::ssize(rows) >= fewestToSplit_ &&
            std::ranges::max(counts_) < std::ssize(rows)) {
            // A split is rated on an even sample, which is as good and bounds the cost near the root.
            std::vector<int> sample;
            const std::size_t stride = rows.size() / 160 + 1;
            for (std::size_t at = 0; at < rows.size(); at += stride) {
                sample.push_back(rows[at]);
            }
            count(sample);
            for (int attempt = 0; attempt < splitsTried; ++attempt) {
                const Split split = randomSplit(sample);
                best = split.purity > best.purity ? split : best;
            }
        }
        if (best.feature < 0) {
            count(rows);
            tree_.nodes[node] = {std::numeric_limits<float>::infinity(), 0, node,
                                 static_cast<int>(tree_.shares.size())};
            for (const int inClass : counts_) {
                tree_.shares.push_back(static_cast<float>(inClass) /
                                       std::max(1.0F, static_cast<float>(rows.size())));
            }
            return;
        }
        const float* values = byFeature_[best.feature];
        std::size_t below = 0;
        for (int& row : rows) {
            const bool isBelow = values[row] <= best.threshold;
            std::swap(row, rows[below]);
            below += isBelow ? 1 : 0;
        }
        const int next = static_cast<int>(tree_.nodes.size());
        tree_.nodes[node] = {best.threshold, best.feature, next, 0};
        tree_.nodes.resize(next + 2);
        branch(next, rows.first(below), depth + 1);
        branch(next + 1, rows.subspan(below), depth + 1);
    }

    const cv::Mat1f& byFeature_;
    std::span<const int> classIndices_;
    cv::RNG random_;
    std::vector<int> counts_;
    std::vector<int> lower_;
    /// Small nodes are left mixed, unless a whole class is smaller still.
    int fewestToSplit_ = 8;
    Forest::Tree tree_;
};

} // namespace

void Examples::append(const Examples& more) {
    features.push_back(more.features);
    classIndices.insert(classIndices.end(), more.classIndices.begin(), more.classIndices.end());
}

Forest::Forest(const Examples& examples, int classCount, int groups, const Job& job) {
    const cv::Mat1f byFeature = examples.features.empty() ? cv::Mat1f() : cv::Mat1f(examples.features.t());
    std::vector<Tree> trees(groups * groupSize);
    parallelFor(groups * groupSize, job, [&](int index) {
        trees[index] = TreeGrower(byFeature, examples.classIndices, classCount, index).grow();
    });
    for (const Tree& tree : trees) {
        roots_.push_back(static_cast<int>(nodes_.size()));
        for (Node node : tree.nodes) {
            node.next += roots_.back();
            node.shares += static_cast<int>(shares_.size());
            nodes_.push_back(node);
        }
        shares_.insert(shares_.end(), tree.shares.begin(), tree.shares.end());
    }
}

void Forest::predict(const float* features, std::span<float> probabilities) const {
    std::ranges::fill(probabilities, 0.0F);
    std::size_t walked = 0;
    // Most of a page is plain background: where the first group is of one mind, the others are not asked.
    while (walked < roots_.size() && (walked != groupSize || std::ranges::max(probabilities) < groupSize)) {
        std::array<int, groupSize> at{};
        std::copy_n(&roots_[walked], groupSize, at.begin());
        for (int moved = 1; moved != 0;) {
            moved = 0;
            for (int& index : at) {
                const Node& node = nodes_[index];
                const int next = node.next + (features[node.feature] > node.threshold ? 1 : 0);
                moved |= next ^ index;
                index = next;
            }
        }
        for (std::size_t index = 0; index < probabilities.size(); ++index) {
            float sum = 0;
            for (const int leaf : at) {
                sum += shares_[nodes_[leaf].shares + index];
            }
            probabilities[index] += sum;
        }
        walked += groupSize;
    }
    for (float& probability : probabilities) {
        probability /= static_cast<float>(walked);
    }
}

} // namespace npc
