#include "core/export/page_cleaner.hpp"

#include "core/raster/neighbourhood.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>

namespace npc {
namespace {

constexpr int toneReach = 32;
constexpr int longestCrumb = 56;

cv::Mat1b keptOnBothSides(const cv::Mat1b& kept, int reach) {
    cv::Mat1b between = cv::Mat1b::zeros(kept.size());
    for (const cv::Point step : {cv::Point(1, 0), {0, 1}, {1, 1}, {1, -1}}) {
        std::array<cv::Mat, 2> sides;
        for (const int side : {0, 1}) {
            const cv::Point centre(reach, reach);
            cv::Mat1b ray = cv::Mat1b::zeros(2 * reach + 1, 2 * reach + 1);
            cv::line(ray, centre, centre + step * (side == 0 ? reach : -reach), 1);
            cv::dilate(kept, sides[side], ray);
        }
        between |= sides[0] & sides[1];
    }
    return between;
}

cv::Mat1b toneOf(const cv::Mat& pixels) {
    cv::Mat1b tone;
    cv::transform(pixels, tone,
                  cv::Mat1f(1, pixels.channels(), 1.0F / static_cast<float>(pixels.channels())));
    return tone;
}

/// Each smaller neighbourhood overrules the larger one by how much parchment it holds.
cv::Mat1f shadeOf(const cv::Mat1b& plane, const cv::Mat1b& parchment, double usual,
                  std::initializer_list<int> reaches) {
    cv::Mat1f shade(plane.size(), static_cast<float>(usual));
    for (const int reach : reaches) {
        const double trust = 2.0 * reach;
        cv::divide(sumsWithin(cv::Mat(plane & parchment), reach) + trust * shade,
                   sumsWithin(cv::Mat(parchment & 1), reach) + trust, shade);
    }
    return shade;
}

/// The finest detail alone. What has seeped through a leaf is too blurred to leave a trace in it.
cv::Mat1f grainOf(const cv::Mat1b& plane, float limit) {
    cv::Mat1f grain(plane);
    for (int pass = 0; pass < 2; ++pass) {
        cv::Mat1f smooth;
        cv::GaussianBlur(grain, smooth, {3, 3}, 0);
        grain -= smooth;
    }
    return cv::Mat(cv::max(cv::min(grain, limit), -limit));
}

/// The soft edge of kept writing gets back the share of light that the pixels beside it got back.
void liftSoftEdge(cv::Mat1f& result, const cv::Mat1f& before, const cv::Mat1f& shade,
                  const cv::Mat1b& edged) {
    constexpr int reach = 2;
    const cv::Mat1f gained = sumsWithin(cv::Mat(result - before).setTo(0, edged), reach);
    const cv::Mat1f light = sumsWithin(shade.clone().setTo(0, edged), reach);
    for (int y = 0; y < result.rows; ++y) {
        for (int x = 0; x < result.cols; ++x) {
            if (edged(y, x) != 0) {
                const float passed = std::max(0.2F, 1 - gained(y, x) / std::max(1.0F, light(y, x)));
                const auto [low, high] = std::minmax(before(y, x), shade(y, x));
                result(y, x) = std::clamp(before(y, x) / passed, low, high);
            }
        }
    }
}

} // namespace

PageCleaner::PageCleaner(std::span<const SegmentedPicture> probes, Cleaning cleaning, int fringe)
    : cleaning_(cleaning), fringe_(fringe) {
    double weight = 0;
    for (const auto& [pixels, ids] : probes) {
        const cv::Mat parchment = ids == cleaning.parchment;
        usual_ += cv::mean(pixels, parchment) * cv::countNonZero(parchment);
        usualTone_ += cv::mean(toneOf(pixels), parchment)[0] * cv::countNonZero(parchment);
        weight += cv::countNonZero(parchment);
    }
    usual_ /= std::max(1.0, weight);
    usualTone_ /= std::max(1.0, weight);

    std::array<double, classIdCount> sums{};
    std::array<double, classIdCount> counts{};
    // Of the open parchment, on each side of its shade.
    std::array<double, 2> squares{};
    std::array<double, 2> onSide{};
    for (const auto& [pixels, ids] : probes) {
        const cv::Mat1b open = openParchment(ids);
        const cv::Mat1f depths = depthsOf(toneOf(pixels), open);
        for (int y = 0; y < ids.rows; ++y) {
            for (int x = 0; x < ids.cols; ++x) {
                const float depth = depths(y, x);
                sums[ids(y, x)] += depth;
                ++counts[ids(y, x)];
                if (open(y, x) != 0) {
                    squares[depth > 0 ? 1 : 0] += depth * depth;
                    ++onSide[depth > 0 ? 1 : 0];
                }
            }
        }
    }
    const bool removedIsLight = sums[cleaning.removed] < 0;
    towardsRemoved_ = removedIsLight ? 1 : -1;
    for (int id = 0; id < classIdCount; ++id) {
        meanDepth_[id] = -towardsRemoved_ * static_cast<float>(sums[id] / std::max(1.0, counts[id]));
    }
    // The side of the removed class holds its faint outskirts too.
    const int pure = removedIsLight ? 1 : 0;
    grain_ = static_cast<float>(std::sqrt(squares[pure] / std::max(1.0, onSide[pure])));
}

cv::Mat1b PageCleaner::openParchment(const cv::Mat1b& ids) const {
    return cv::Mat(~grown(ids != cleaning_.parchment, fringe_));
}

cv::Mat1f PageCleaner::depthsOf(const cv::Mat1b& tone, const cv::Mat1b& parchment) const {
    return cv::Mat((cv::Mat1f(tone) - shadeOf(tone, parchment, usualTone_, {toneReach})) * towardsRemoved_);
}

/// Midway between the removed class and a kept one; NaN where they are too alike for tone to tell them apart.
float PageCleaner::doubtfulDepth(ClassId kept) const {
    const float removed = meanDepth_[cleaning_.removed];
    return removed > 0 && meanDepth_[kept] > 1.5F * removed ? (removed + meanDepth_[kept]) / 2
                                                            : std::nanf("");
}

/// A small scrap of a kept class goes too, if it lies by the removed class and is nowhere as strong as its
/// own.
void PageCleaner::dropCrumbs(Masks& masks, const cv::Mat1b& ids, const cv::Mat1f& depths) const {
    cv::Mat1i parts;
    cv::Mat1i facts;
    cv::Mat centres;
    const int count =
        cv::connectedComponentsWithStats(masks.kept, parts, facts, centres, 8, CV_32S, cv::CCL_WU);
    const cv::Mat1b near = grown(masks.removed, 2 * fringe_);
    std::vector<bool> beside(count, false);
    std::vector<bool> pale(count, true);
    for (int y = 0; y < ids.rows; ++y) {
        for (int x = 0; x < ids.cols; ++x) {
            if (const int part = parts(y, x); part > 0) {
                beside[part] = beside[part] || near(y, x) != 0;
                pale[part] = pale[part] && depths(y, x) < doubtfulDepth(ids(y, x));
            }
        }
    }
    for (int part = 1; part < count; ++part) {
        const cv::Rect box(facts(part, cv::CC_STAT_LEFT), facts(part, cv::CC_STAT_TOP),
                           facts(part, cv::CC_STAT_WIDTH), facts(part, cv::CC_STAT_HEIGHT));
        if (beside[part] && pale[part] && std::max(box.width, box.height) <= longestCrumb) {
            masks.removed(box).setTo(255, parts(box) == part);
            masks.kept(box).setTo(0, parts(box) == part);
        }
    }
}

/// A removed pixel stays if it lies in a gap of kept writing and is as strong, as where a hairline crosses.
void PageCleaner::mendNicks(Masks& masks, const cv::Mat1b& ids, const cv::Mat1f& depths) const {
    cv::Mat1b nearby;
    cv::dilate(cv::Mat(ids & masks.kept), nearby, cv::Mat(), {-1, -1}, fringe_);
    const cv::Mat1b between = keptOnBothSides(masks.kept, fringe_ + 2);
    for (int y = 0; y < ids.rows; ++y) {
        for (int x = 0; x < ids.cols; ++x) {
            if (masks.removed(y, x) != 0 && between(y, x) != 0 && nearby(y, x) != noClass &&
                depths(y, x) > doubtfulDepth(nearby(y, x))) {
                masks.removed(y, x) = 0;
                masks.kept(y, x) = 255;
            }
        }
    }
}

cv::Mat PageCleaner::cleaned(const SegmentedPicture& part) const {
    const cv::Mat1b& ids = part.ids;
    Masks masks{cv::Mat(ids == cleaning_.removed),
                cv::Mat((ids != cleaning_.removed) & (ids != cleaning_.parchment))};
    if (cv::countNonZero(masks.removed) == 0) {
        return part.pixels;
    }
    const cv::Mat1b open = openParchment(ids);
    const cv::Mat1f depths = depthsOf(toneOf(part.pixels), open);
    dropCrumbs(masks, ids, depths);
    mendNicks(masks, ids, depths);

    constexpr int outskirts = 20;
    constexpr float leastInGrains = 1.5F;
    const cv::Mat1b ghosts(sumsWithin(depths, 1) > 9 * std::max(0.5F, leastInGrains * grain_));
    const cv::Mat1b reachable(ghosts & ~grown(masks.kept, fringe_));
    cv::Mat1b replaced = masks.removed.clone();
    for (int step = 0; step < outskirts; ++step) {
        replaced |= grown(replaced, 1) & reachable;
    }
    replaced = grown(replaced, 1) & (ids != noClass);
    const cv::Mat1f share(cv::max(sumsWithin(replaced, 1) / 9, cv::Mat1f(replaced)) / 255);
    const cv::Mat1b pure(open & ~grown(ghosts, 1));
    const cv::Mat1b edged = grown(masks.kept, 1);

    std::vector<cv::Mat1b> planes;
    cv::split(part.pixels, planes);
    for (int channel = 0; channel < std::ssize(planes); ++channel) {
        const cv::Mat1f before(planes[channel]);
        const cv::Mat1f shade = shadeOf(planes[channel], pure, usual_[channel], {48, 20, 8, 4});
        cv::Mat1f result(before + share.mul(shade + grainOf(planes[channel], 2 * grain_) - before));
        liftSoftEdge(result, before, shade, edged);
        cv::Mat1b(result).copyTo(planes[channel], ~masks.kept);
    }
    cv::Mat pixels;
    cv::merge(planes, pixels);
    return pixels;
}

} // namespace npc
