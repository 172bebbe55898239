#include "core/learn/forest_rule.hpp"

#include "core/learn/features.hpp"
#include "core/learn/vote_filters.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>

namespace npc {
namespace {

/// The level's pixel whose centre is at or before a page pixel's, and the weight of the next.
std::pair<int, float> positionAt(int coordinate, int level) {
    const int halves = 2 << level;
    const int position = 2 * coordinate + 1 - halves / 2;
    return {position >> (level + 1),
            static_cast<float>(position & (halves - 1)) / static_cast<float>(halves)};
}

/// `votes` cover `coarse`. They are interpolated, so that outlines are smooth at any level.
cv::Mat1f votesOnPage(const cv::Mat1f& votes, cv::Rect coarse, int level, cv::Rect area) {
    if (level == 0) {
        return votes(area - coarse.tl());
    }
    cv::Mat1f widened(votes.rows, area.width);
    for (int y = 0; y < votes.rows; ++y) {
        for (int x = 0; x < area.width; ++x) {
            const auto [column, across] = positionAt(area.x + x, level);
            const float* left = votes[y] + column - coarse.x;
            widened(y, x) = left[0] + across * (left[1] - left[0]);
        }
    }
    cv::Mat1f fine(area.size());
    for (int y = 0; y < area.height; ++y) {
        const auto [row, down] = positionAt(area.y + y, level);
        const float* upper = widened[row - coarse.y];
        std::transform(upper, upper + area.width, upper + area.width, fine[y],
                       [share = down](float above, float below) { return above + share * (below - above); });
    }
    return fine;
}

cv::Mat1b idsFor(const ChannelImages& votes, const std::vector<ClassId>& classes) {
    cv::Mat1b ids = likeliestIn(votes);
    std::transform(ids[0], ids[0] + ids.total(), ids[0],
                   [table = classes.data()](std::uint8_t index) { return table[index]; });
    return ids;
}

cv::Mat classifyWithSpecks(const ForestRule& rule, const BandStack& stack, cv::Rect area) {
    const int margin = voteFilterReach(rule.writing, rule.level) + (rule.level > 0 ? 1 : 0);
    cv::Mat1b ids = cv::Mat1b::zeros(area.size());
    const cv::Rect inside = area & stack.region();
    // In blocks, which bounds the memory. A tile with a margin around it is still one block.
    const int side = (tileSide * 3 / 2) << rule.level;
    for (int y = inside.y; y < inside.br().y; y += side) {
        for (int x = inside.x; x < inside.br().x; x += side) {
            const cv::Rect block = cv::Rect(x, y, side, side) & inside;
            const cv::Rect coarse = withMargin(atLevel(block, rule.level), margin);
            ChannelImages votes = rule.votes(stack, coarse);
            filterVotes(votes, rule.writing, rule.level);
            std::ranges::transform(votes, votes.begin(), [&](const cv::Mat1f& plane) {
                return votesOnPage(plane, coarse, rule.level, block);
            });
            idsFor(votes, rule.classes).copyTo(ids(block - area.tl()));
        }
    }
    return cv::Mat(ids & stack.hasData(area));
}

} // namespace

cv::Mat ForestRule::classify(const BandStack& stack, cv::Rect area) const {
    return withoutSpecks([&](cv::Rect part) { return classifyWithSpecks(*this, stack, part); },
                         stack.pageSize(), specks)(area);
}

cv::Mat1b ForestRule::sketch(const BandStack& stack, cv::Rect area, int coarseLevel) const {
    const ChannelImages likeness =
        preview.probabilities(stack.mix(channels, area, coarseLevel, Reduction::Sample));
    return cv::Mat(idsFor(likeness, classes) & stack.hasData(area, coarseLevel));
}

ChannelImages ForestRule::votes(const BandStack& stack, cv::Rect area) const {
    ChannelImages planes = Features(stack, channels, area, level).probabilities(forest);
    for (int index = 0; cv::Mat1f & plane : planes) {
        float* values = plane[0];
        std::transform(values, values + area.area(), values,
                       [weight = weights[index++]](float value) { return value * weight; });
    }
    for (const SolidAreaRule& solid : solidAreas) {
        applySolidAreas(planes, solid, stack, area, level);
    }
    return planes;
}

} // namespace npc
