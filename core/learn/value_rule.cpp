#include "core/learn/value_rule.hpp"

#include "core/learn/filters.hpp"

namespace npc {

ValueRule::ValueRule(cv::Mat1f channels, const Examples& examples, int classCount, const Job& job)
    : channels_(std::move(channels)), forest_(examples, classCount, 1, job) {}

ChannelImages ValueRule::probabilities(const BandStack& stack, cv::Rect area, int level,
                                       const cv::Mat1b& mask) const {
    ChannelImages planes = stack.mix(channels_, withMargin(area, 1), level);
    for (cv::Mat1f& plane : planes) {
        plane = blurred(plane, {1})({{1, 1}, area.size()}).clone();
    }
    return probabilities(planes, mask);
}

} // namespace npc
