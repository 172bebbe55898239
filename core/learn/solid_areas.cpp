#include "core/learn/solid_areas.hpp"

#include "core/learn/morphology.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>

namespace npc {
namespace {

/// Lengths are in pen widths. Tones go from 0 on the ground to 1 on the writing.
struct SolidAreaParameters {
    double leastTone = 0.7;
    double leastWidth = 3.5;
    int leastWidthInPixels = 20; ///< Of the working level. Narrower areas are left to the features.
    double longestBlot = 80;
    double longestAtEdge = 16;     ///< A letter that the edge of the picture cuts is shorter than this.
    double outsideTone = 0.5;      ///< Just outside a blot, the tone has fallen below this.
    double leastSharpShare = 0.7;  ///< Along this share of its outline.
    double mostLineContrast = 0.3; ///< A line that stands out more from a backdrop is not part of it.
};
constexpr SolidAreaParameters solidParameters;

/// The areas are found so many levels above the working level.
constexpr int solidLevelStep = 2;
/// The soft edge of an area, in pixels of that level.
constexpr int solidRim = 2;

/// Each pixel of `area` gets the value of the pixel of `mask`, which covers `coarse`, in which it lies.
cv::Mat1b enlargedMask(const cv::Mat1b& mask, cv::Rect coarse, cv::Rect area) {
    constexpr int factor = 1 << solidLevelStep;
    cv::Mat1b fine;
    cv::resize(mask, fine, {}, factor, factor, cv::INTER_NEAREST);
    return fine(area - coarse.tl() * factor);
}

/// Whether the tone has fallen in most of a ring around one component, whose bounds are `box`.
bool hasSharpOutline(const cv::Mat1i& parts, int part, cv::Rect box, const cv::Mat1f& tones) {
    const cv::Rect around = withMargin(box, solidRim + 1) & cv::Rect({}, parts.size());
    const cv::Mat1b mask(parts(around) == part);
    const cv::Mat1b ring(dilate(mask, solidRim + 1) & ~dilate(mask, solidRim));
    return cv::countNonZero(ring & (tones(around) < solidParameters.outsideTone)) >=
           solidParameters.leastSharpShare * cv::countNonZero(ring);
}

} // namespace

SolidAreas findSolidAreas(const BandStack& stack, const Writing& writing, cv::Rect area, int level) {
    const int coarseLevel = level + solidLevelStep;
    const double pen = std::max(writing.width / (1 << coarseLevel), 0.75);
    const int radius = cvRound(std::max(solidParameters.leastWidth * pen - 1,
                                        (solidParameters.leastWidthInPixels >> solidLevelStep) - 1.0) /
                               2);
    const auto solidIn = [&](const cv::Mat1f& tones) {
        return cv::Mat1b(dilate(erode(tones > solidParameters.leastTone, radius), radius));
    };
    const auto tonesOf = [&](cv::Rect part) {
        return cv::Mat1f(
            (stack.mix(writing.direction, part, coarseLevel).front() - writing.levels[writing.ground]) /
            writing.contrast());
    };
    const cv::Rect coarse = atLevel(area, solidLevelStep);
    const cv::Rect near = withMargin(coarse, solidRim + 2 * radius);
    // Most areas have none, and need not look far.
    if (cv::countNonZero(solidIn(tonesOf(near))(withMargin(coarse, solidRim) - near.tl())) == 0) {
        return {};
    }
    // Whatever reaches from the area to the end of this margin is too long to be a blot.
    const int longest = cvRound(solidParameters.longestBlot * pen);
    const cv::Rect page = atLevel(stack.region(), coarseLevel);
    const cv::Rect far = withMargin(near, longest + 2 * solidRim) & withMargin(page | near, 2 * radius + 1);
    const cv::Mat1f tones = tonesOf(far);
    cv::Mat1i parts;
    cv::Mat1i facts;
    cv::Mat centres;
    const int count =
        cv::connectedComponentsWithStats(solidIn(tones), parts, facts, centres, 8, CV_32S, cv::CCL_WU);
    std::vector<std::uint8_t> isBackdrop(count);
    std::vector<std::uint8_t> isBlot(count);
    for (int part = 1; part < count; ++part) {
        const cv::Rect box = (cv::Rect(facts(part, cv::CC_STAT_LEFT), facts(part, cv::CC_STAT_TOP),
                                       facts(part, cv::CC_STAT_WIDTH), facts(part, cv::CC_STAT_HEIGHT)) +
                              far.tl()) &
                             page;
        const int length = std::max(box.width, box.height);
        const bool atEdge = (withMargin(box, 1) & page) != withMargin(box, 1);
        isBackdrop[part] = length > (atEdge ? solidParameters.longestAtEdge * pen : longest) ? 255 : 0;
        isBlot[part] =
            isBackdrop[part] == 0 && !atEdge && hasSharpOutline(parts, part, box - far.tl(), tones) ? 255 : 0;
    }
    const auto maskOf = [&](const std::vector<std::uint8_t>& table) {
        const cv::Rect around = withMargin(coarse, solidRim);
        cv::Mat1b mask(around.size());
        std::ranges::transform(cv::Mat1i(parts(around - far.tl()).clone()), mask[0],
                               [&](int part) { return table[part]; });
        return enlargedMask(dilate(mask, solidRim), around, area);
    };
    SolidAreas found{maskOf(isBackdrop), maskOf(isBlot)};
    if (cv::countNonZero(found.backdrop) > 0) {
        found.backdrop &= writing.lineContrast(stack, area, level) < solidParameters.mostLineContrast;
    }
    if (cv::countNonZero(found.blots) > 0) {
        found.blots &= writing.tones(stack, area, level) > solidParameters.leastTone;
    }
    return found;
}

} // namespace npc
