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
void agreeOnWriting(cv::Mat1f& votes, cv::Size size, const std::vector<Writing>& writing) {
    ChannelImages nearby;
    for (const Writing& one : writing) {
        nearby.push_back(blurred(votes.col(one.classIndex).clone().reshape(1, size.height), {1, 1, 1}));
    }
    for (int pixel = 0; pixel < votes.rows; ++pixel) {
        float own = 0;
        float around = FLT_MIN;
        for (std::size_t which = 0; which < writing.size(); ++which) {
            own += votes(pixel, writing[which].classIndex);
            around += nearby[which][0][pixel];
        }
        for (std::size_t which = 0; which < writing.size(); ++which) {
            votes(pixel, writing[which].classIndex) = own * (nearby[which][0][pixel] / around);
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
void dropRims(cv::Mat1f& votes, cv::Size size, const std::vector<Rim>& rims) {
    cv::Mat1b likeliest(size);
    for (int pixel = 0; pixel < votes.rows; ++pixel) {
        likeliest[0][pixel] = static_cast<std::uint8_t>(likeliestIn(votes, pixel));
    }
    for (const Rim& rim : rims) {
        const cv::Mat1b near = highestNearby(likeliest == rim.strong->classIndex, rim.width);
        const cv::Mat1b unfounded(near & ~highestNearby((likeliest == rim.faint) & ~near, rim.width + 1));
        for (int pixel = 0; pixel < votes.rows; ++pixel) {
            if (unfounded[0][pixel] != 0) {
                const float vote = std::exchange(votes(pixel, rim.faint), 0.0F);
                votes(pixel, rim.strong->ground) += vote / 2;
                votes(pixel, rim.strong->classIndex) += vote / 2;
            }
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
void decide(const ForestRule& rule, const cv::Mat1f& votes, cv::Rect coarse, cv::Rect area, cv::Mat1b ids) {
    cv::Mat1f mixed(1, votes.cols);
    for (int y = 0; y < area.height; ++y) {
        const auto [row, down] = positionAt(area.y + y, rule.level);
        for (int x = 0; x < area.width; ++x) {
            const auto [column, across] = positionAt(area.x + x, rule.level);
            const int first = (row - coarse.y) * coarse.width + column - coarse.x;
            if (rule.level == 0) {
                ids(y, x) = rule.classes[likeliestIn(votes, first)];
                continue;
            }
            for (int index = 0; index < votes.cols; ++index) {
                const auto along = [&, share = across](int at) {
                    return votes(at, index) + share * (votes(at + 1, index) - votes(at, index));
                };
                mixed(index) = along(first) + down * (along(first + coarse.width) - along(first));
            }
            ids(y, x) = rule.classes[likeliestIn(mixed, 0)];
        }
    }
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
            cv::Mat1f votes = rule.votes(stack, coarse);
            if (rule.writing.size() > 1) {
                agreeOnWriting(votes, coarse.size(), rule.writing);
                dropRims(votes, coarse.size(), rims);
            }
            decide(rule, votes, coarse, block, ids(block - area.tl()));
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
    const cv::Mat1f votes =
        imitation.probabilities(stack.mix(channels, area, coarseLevel, Reduction::Sample));
    cv::Mat1b ids(area.size());
    for (int pixel = 0; pixel < votes.rows; ++pixel) {
        ids[0][pixel] = classes[likeliestIn(votes, pixel)];
    }
    return cv::Mat(ids & stack.hasData(area, coarseLevel));
}

cv::Mat1f ForestRule::votes(const BandStack& stack, cv::Rect area) const {
    const Features features(stack, channels, area, level);
    cv::Mat1f described(area.width, Features::countFor(channels));
    cv::Mat1f rows(area.area(), static_cast<int>(classes.size()));
    for (int y = 0; y < area.height; ++y) {
        features.describe({area.x, area.y + y}, area.width, described[0]);
        for (int x = 0; x < area.width; ++x) {
            const std::span row(rows[y * area.width + x], classes.size());
            forest.predict(described[x], row);
            std::ranges::transform(row, weights, row.begin(), std::multiplies());
        }
    }
    return rows;
}

} // namespace npc
