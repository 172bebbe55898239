#include "core/learn/value_rule.hpp"

#include "core/learn/filters.hpp"

#include <algorithm>

namespace npc {

ValueRule::ValueRule(cv::Mat1f channels, const Examples& examples, int classCount, const Job& job)
    : channels_(std::move(channels)), forest_(examples, classCount, 1, job), classCount_(classCount) {}

cv::Mat1f ValueRule::probabilities(const ChannelImages& planes, const cv::Mat1b& mask) const {
    cv::Mat1f rows(static_cast<int>(planes.front().total()), classCount_, 0.0F);
    std::vector<float> values(planes.size());
    for (int y = 0, row = 0; y < planes.front().rows; ++y) {
        for (int x = 0; x < planes.front().cols; ++x, ++row) {
            if (mask.empty() || mask(y, x) != 0) {
                std::ranges::transform(planes, values.begin(),
                                       [&](const cv::Mat1f& plane) { return plane(y, x); });
                forest_.predict(values.data(), {rows[row], static_cast<std::size_t>(classCount_)});
            }
        }
    }
    return rows;
}

cv::Mat1f ValueRule::probabilities(const BandStack& stack, cv::Rect area, int level,
                                   const cv::Mat1b& mask) const {
    ChannelImages planes = stack.mix(channels_, withMargin(area, 1), level);
    for (cv::Mat1f& plane : planes) {
        plane = blurred(plane, {1})({{1, 1}, area.size()});
    }
    return probabilities(planes, mask);
}

} // namespace npc
