#pragma once

#include "core/support/job.hpp"

#include <opencv2/core/mat.hpp>

#include <span>
#include <vector>

namespace npc {

/// Rows of features, each with its class.
struct Examples {
    cv::Mat1f features;
    std::vector<int> classIndices;

    void append(const Examples& more);
};

/// Extremely randomised trees (Geurts, Ernst and Wehenkel, 2006).
/// OpenCV's cv::ml::RTrees takes seconds to train, too long to follow each stroke.
class Forest {
public:
    /// The trees are grown in groups of this many, and walked side by side.
    static constexpr int groupSize = 8;

    Forest(const Examples& examples, int classCount, int groups, const Job& job);

    /// Writes each class's probability.
    void predict(const float* features, std::span<float> probabilities) const;

    /// A leaf leads to itself, so that trees of unlike depth can be walked in step.
    struct Node {
        float threshold = 0;
        int feature = 0;
        int next = 0;   ///< Where a value up to the threshold leads; a greater one leads to the node after.
        int shares = 0; ///< Where a leaf's class shares start.
    };

    struct Tree {
        std::vector<Node> nodes;
        std::vector<float> shares;
    };

private:
    std::vector<Node> nodes_;
    std::vector<float> shares_;
    std::vector<int> roots_;
};

} // namespace npc
