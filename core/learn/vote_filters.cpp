#include "core/learn/vote_filters.hpp"

#include "core/learn/filters.hpp"
#include "core/learn/forest.hpp"
#include "core/learn/morphology.hpp"

#include <opencv2/core.hpp>

#include <algorithm>

namespace npc {
namespace {

struct VoteFilterParameters {
    double rimWidth = 0.4; ///< Of the blurred edge of a line, in pen widths.
    int narrowestRim = 2;  ///< In pixels of the level.
    int widestRim = 4;
};
constexpr VoteFilterParameters voteParameters;

constexpr int smoothingReach = 3;

/// Each pixel keeps its vote on whether it is writing, so the outlines stay sharp. Its neighbours help to
/// decide which writing it is. Otherwise a line of one class would have specks of another.
void smoothAmongWriting(ChannelImages& votes, const std::vector<Writing>& writing) {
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

std::vector<Rim> rimsOf(const std::vector<Writing>& writing, int level) {
    std::vector<Rim> rims;
    for (const Writing& strong : writing) {
        for (const Writing& faint : writing) {
            if (strong.isStrongerThan(faint)) {
                rims.push_back({&strong, faint.classIndex,
                                std::clamp(cvRound(voteParameters.rimWidth * strong.width / (1 << level)),
                                           voteParameters.narrowestRim, voteParameters.widestRim)});
            }
        }
    }
    return rims;
}

/// Faint writing beside a strong line is kept only where it goes on beyond the line's rim.
void removeRims(ChannelImages& votes, const std::vector<Rim>& rims) {
    const cv::Mat1b likeliest = rims.empty() ? cv::Mat1b() : likeliestIn(votes);
    for (const Rim& rim : rims) {
        const cv::Mat1b beside = dilate(likeliest == rim.strong->classIndex, rim.width);
        const cv::Mat1b onlyRim(beside & ~dilate((likeliest == rim.faint) & ~beside, rim.width + 1));
        const std::uint8_t* dropped = onlyRim[0];
        float* __restrict faint = votes[rim.faint][0];
        float* __restrict ground = votes[rim.strong->ground][0];
        float* __restrict strong = votes[rim.strong->classIndex][0];
        for (std::size_t pixel = 0, count = onlyRim.total(); pixel < count; ++pixel) {
            const float moved = faint[pixel] * static_cast<float>(dropped[pixel] & 1);
            faint[pixel] -= moved;
            ground[pixel] += moved / 2;
            strong[pixel] += moved / 2;
        }
    }
}

void moveVotes(cv::Mat1f& from, cv::Mat1f& to, const cv::Mat1b& mask) {
    cv::add(to, from, to, mask);
    from.setTo(0, mask);
}

} // namespace

int voteFilterReach(const std::vector<Writing>& writing, int level) {
    const std::vector<Rim> rims = rimsOf(writing, level);
    return (writing.size() > 1 ? smoothingReach : 0) +
           (rims.empty() ? 0 : 2 * std::ranges::max(rims, {}, &Rim::width).width + 1);
}

void filterVotes(ChannelImages& votes, const std::vector<Writing>& writing, int level) {
    if (writing.size() > 1) {
        smoothAmongWriting(votes, writing);
        removeRims(votes, rimsOf(writing, level));
    }
}

void applySolidAreas(ChannelImages& votes, const SolidAreaRule& rule, const BandStack& stack, cv::Rect area,
                     int level) {
    const SolidAreas solid = rule.dropsBackdrop || rule.fillsBlots
                                 ? findSolidAreas(stack, rule.writing, area, level)
                                 : SolidAreas();
    if (!solid.empty() && rule.dropsBackdrop) {
        moveVotes(votes[rule.writing.classIndex], votes[rule.writing.ground], solid.backdrop);
    }
    if (!solid.empty() && rule.fillsBlots) {
        moveVotes(votes[rule.writing.ground], votes[rule.writing.classIndex], solid.blots);
    }
}

} // namespace npc
