#include "core/learn/forest_rule.hpp"

#include "core/learn/features.hpp"
#include "core/learn/filters.hpp"
#include "core/learn/marks.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>

namespace npc {
namespace {

constexpr int agreeingReach = 3;

/// Each pixel keeps its vote on whether it is writing, and so the outlines stay sharp. But which writing it
/// is it decides with its neighbours, or a line of one would be peppered with crumbs of another.
void agreeOnWriting(ChannelImages& votes, const std::vector<Writing>& writing) {
    ChannelImages nearby;
    cv::Mat1f own = cv::Mat1f::zeros(votes.front().size());
    cv::Mat1f around(own.size(), FLT_MIN);
    for (const Writing& one : writing) {
        own += votes[one.classIndex];
        around += nearby.emplace_back(blurred(votes[one.classIndex], {1, 1, 1}));
    }
    for (std::size_t which = 0; which < writing.size(); ++which) {
        const float* ofNeighbours = nearby[which][0];
        float* agreed = votes[writing[which].classIndex][0];
        for (std::size_t pixel = 0, count = own.total(); pixel < count; ++pixel) {
            agreed[pixel] = own[0][pixel] * (ofNeighbours[pixel] / around[0][pixel]);
        }
    }
}

/// Writing whose blurred edge passes through the values of fainter writing.
struct Rim {
    const Writing* strong;
    int faint;
    int width; ///< In the level's pixels.
};

std::vector<Rim> rimsOf(const ForestRule& rule) {
    std::vector<Rim> rims;
    for (const Writing& strong : rule.writing) {
        for (const Writing& faint : rule.writing) {
            if (strong.outshines(faint)) {
                rims.push_back({&strong, faint.classIndex,
                                std::clamp(cvRound(0.4 * strong.width / (1 << rule.level)), 2, 4)});
            }
        }
    }
    return rims;
}

/// Faint writing beside a strong line is believed only where it goes on beyond the line's rim.
void dropRims(ChannelImages& votes, const std::vector<Rim>& rims) {
    const cv::Mat1b likeliest = rims.empty() ? cv::Mat1b() : likeliestIn(votes);
    for (const Rim& rim : rims) {
        const cv::Mat1b beside = highestNearby(likeliest == rim.strong->classIndex, rim.width);
        const cv::Mat1b unfounded(beside & ~highestNearby((likeliest == rim.faint) & ~beside, rim.width + 1));
        const std::uint8_t* dropped = unfounded[0];
        float* __restrict faint = votes[rim.faint][0];
        float* __restrict ground = votes[rim.strong->ground][0];
        float* __restrict strong = votes[rim.strong->classIndex][0];
        for (std::size_t pixel = 0, count = unfounded.total(); pixel < count; ++pixel) {
            const float moved = faint[pixel] * static_cast<float>(dropped[pixel] & 1);
            faint[pixel] -= moved;
            ground[pixel] += moved / 2;
            strong[pixel] += moved / 2;
        }
    }
}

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
    const std::vector<Rim> rims = rimsOf(rule);
    const int margin = (rule.writing.size() > 1 ? agreeingReach : 0) + (rule.level > 0 ? 1 : 0) +
                       (rims.empty() ? 0 : 2 * std::ranges::max(rims, {}, &Rim::width).width + 1);
    cv::Mat1b ids = cv::Mat1b::zeros(area.size());
    const cv::Rect inside = area & stack.region();
    // In blocks, which bounds the memory. A tile with a margin around it is still one block.
    const int side = (tileSide * 3 / 2) << rule.level;
    for (int y = inside.y; y < inside.br().y; y += side) {
        for (int x = inside.x; x < inside.br().x; x += side) {
            const cv::Rect block = cv::Rect(x, y, side, side) & inside;
            const cv::Rect coarse = withMargin(atLevel(block, rule.level), margin);
            ChannelImages votes = rule.votes(stack, coarse);
            if (rule.writing.size() > 1) {
                agreeOnWriting(votes, rule.writing);
                dropRims(votes, rims);
            }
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
        imitation.probabilities(stack.mix(channels, area, coarseLevel, Reduction::Sample));
    return cv::Mat(idsFor(likeness, classes) & stack.hasData(area, coarseLevel));
}

ChannelImages ForestRule::votes(const BandStack& stack, cv::Rect area) const {
    ChannelImages planes = Features(stack, channels, area, level).judgedBy(forest);
    for (int index = 0; cv::Mat1f & plane : planes) {
        float* values = plane[0];
        std::transform(values, values + area.area(), values,
                       [weight = weights[index++]](float value) { return value * weight; });
    }
    return planes;
}

} // namespace npc
