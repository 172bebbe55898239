#pragma once

#include "core/simd/pixel_features.hpp"
#include "core/support/job.hpp"

#include <opencv2/core/mat.hpp>

#include <vector>

namespace npc {

/// A column of features for each example, and its class.
struct Examples {
    cv::Mat1f features;
    std::vector<int> classIndices;

    void append(const Examples& more);
};

/// Extremely randomised trees (Geurts, Ernst and Wehenkel, 2006), on features that are rounded to bytes.
/// OpenCV's cv::ml::RTrees takes seconds to train, too long to follow each stroke.
class Forest {
public:
    Forest(const Examples& examples, int classCount, int groups, const Job& job);

    const simd::Trees& trees() const { return trees_; }
    /// One for each feature.
    std::span<const simd::ByteScale> scales() const { return scales_; }

    /// An image of probabilities for each class, from one of each feature. Outside a mask they are 0.
    /// All images are continuous.
    std::vector<cv::Mat1f> predict(std::span<const cv::Mat1f> features, const cv::Mat1b& mask = {}) const;

private:
    std::vector<simd::ByteScale> scales_;
    simd::Trees trees_;
};

/// Each pixel's class of the highest probability, the first among equals.
cv::Mat1b likeliestIn(std::span<const cv::Mat1f> probabilities);

} // namespace npc
