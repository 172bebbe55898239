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

cv::Mat1f toneOf(const cv::Mat& pixels) {
    cv::Mat floats;
    pixels.convertTo(floats, CV_32F);
    cv::Mat1f tone;
    cv::transform(floats, tone,
                  cv::Mat1f(1, pixels.channels(), 1.0F / static_cast<float>(pixels.channels())));
    return tone;
}

/// Each smaller neighbourhood overrules the larger one by how much parchment it holds.
cv::Mat1f shadeOf(const cv::Mat1f& plane, const cv::Mat1b& parchment, double usual,
                  std::initializer_list<int> reaches) {
    const cv::Mat1f masked = plane.clone().setTo(0, parchment == 0);
    cv::Mat1f shade(plane.size(), static_cast<float>(usual));
    for (const int reach : reaches) {
        const double trust = 2.0 * reach;
        cv::divide(sumsWithin(masked, reach) + trust * shade,
                   sumsWithin(cv::Mat(parchment & 1), reach) + trust, shade);
    }
    return shade;
}

/// The finest detail alone. What has seeped through a leaf is mostly too blurred to leave a trace in it.
cv::Mat1f finestDetailOf(const cv::Mat1f& plane) {
    cv::Mat1f detail = plane.clone();
    for (int pass = 0; pass < 2; ++pass) {
        cv::Mat1f smooth;
        cv::GaussianBlur(detail, smooth, {3, 3}, 0);
        detail -= smooth;
    }
    return detail;
}

/// Each pixel's own finest detail. Where that is far above the `usual`, it is the outline of a crisp mark,
/// and that of `pure` parchment nearby is taken.
cv::Mat1f grainOf(const cv::Mat1f& plane, const cv::Mat1b& pure, double usual) {
    const cv::Mat1f own = finestDetailOf(plane);
    cv::Mat1f grain = own.clone();
    const cv::Mat1b outlined = grown(sumsWithin(cv::abs(own), 1) > 9 * 2 * usual, 1);
    std::vector<cv::Point> pixels;
    cv::findNonZero(outlined, pixels);
    const std::array<cv::Point, 8> ways{
        {{7, 13}, {-13, 7}, {-7, -13}, {13, -7}, {23, 19}, {-19, 23}, {-23, -19}, {19, -23}}};
    for (const cv::Point pixel : pixels) {
        const auto* way = std::ranges::find_if(ways, [&](cv::Point step) {
            return cv::Rect({}, plane.size()).contains(pixel + step) && pure(pixel + step) != 0 &&
                   outlined(pixel + step) == 0;
        });
        grain(pixel) = way != ways.end() ? own(pixel + *way) : 0;
    }
    return grain;
}

/// How sharply the depths curve across a line, by the Hessian.
cv::Mat1f ridgesOf(const cv::Mat1f& depths) {
    cv::Mat1f smooth;
    cv::GaussianBlur(depths, smooth, {3, 3}, 0);
    cv::Mat across;
    cv::Mat down;
    cv::Mat twist;
    cv::Sobel(smooth, across, CV_32F, 2, 0, 1);
    cv::Sobel(smooth, down, CV_32F, 0, 2, 1);
    cv::Sobel(smooth, twist, CV_32F, 1, 1, 3, 0.25);
    cv::Mat1f gap;
    cv::magnitude((across - down) / 2, twist, gap);
    return cv::Mat(gap - (across + down) / 2);
}

/// `mask` with all of `way` that can be reached from it in so many steps.
cv::Mat1b spread(cv::Mat1b mask, const cv::Mat1b& way, int steps) {
    mask = mask.clone();
    cv::Mat1b wider;
    for (int step = 0; step < steps; ++step) {
        cv::dilate(mask, wider, cv::Mat());
        wider &= way;
        if (cv::countNonZero(wider > mask) == 0) {
            break;
        }
        mask |= wider;
    }
    return mask;
}

/// The share of the light that the removed class took, carried across the `covered` pixels from both sides.
cv::Mat1f lossUnder(const cv::Mat1b& covered, const cv::Mat1f& before, const cv::Mat1f& after) {
    constexpr int reach = 10;
    const cv::Rect bounds({}, covered.size());
    const auto beyond = [&](cv::Point from, cv::Point step) {
        for (int steps = 1; steps <= reach && bounds.contains(from + step * steps); ++steps) {
            if (const cv::Point at = from + step * steps; covered(at) == 0) {
                return std::pair(std::clamp(1 - before(at) / std::max(1.0F, after(at)), -1.0F, 0.8F),
                                 static_cast<float>(steps * cv::norm(step)));
            }
        }
        return std::pair(0.0F, 1000.0F);
    };
    cv::Mat1f loss = cv::Mat1f::zeros(covered.size());
    std::vector<cv::Point> pixels;
    cv::findNonZero(covered & (sumsWithin(before != after, reach) > 0), pixels);
    for (const cv::Point pixel : pixels) {
        float weights = 0;
        for (const cv::Point step : {cv::Point(1, 0), {0, 1}, {1, 1}, {1, -1}}) {
            const auto [first, toFirst] = beyond(pixel, step);
            const auto [second, toSecond] = beyond(pixel, -step);
            // The shortest way across counts most.
            const float across = toFirst + toSecond;
            loss(pixel) += (first * toSecond + second * toFirst) / (across * across * across);
            weights += 1 / (across * across);
        }
        loss(pixel) /= weights;
    }
    return loss;
}

} // namespace

PageCleaner::PageCleaner(std::span<const SegmentedPicture> probes, Cleaning cleaning, int fringe)
    : cleaning_(cleaning), fringe_(fringe) {
    double weight = 0;
    for (const auto& [pixels, ids, retouched] : probes) {
        const cv::Mat parchment = ids == cleaning.parchment;
        usual_ += cv::mean(pixels, parchment) * cv::countNonZero(parchment);
        std::vector<cv::Mat> planes;
        cv::split(pixels, planes);
        for (int channel = 0; channel < pixels.channels(); ++channel) {
            fineGrain_[channel] += cv::mean(cv::abs(finestDetailOf(planes[channel])), openParchment(ids))[0] *
                                   cv::countNonZero(parchment);
        }
        weight += cv::countNonZero(parchment);
    }
    usual_ /= std::max(1.0, weight);
    fineGrain_ /= std::max(1.0, weight);
    usualTone_ = cv::sum(usual_)[0] / probes.front().pixels.channels();

    std::array<double, classIdCount> sums{};
    std::array<double, classIdCount> counts{};
    // Of the open parchment, on each side of its shade.
    std::array<double, 2> squares{};
    std::array<double, 2> onSide{};
    for (const auto& [pixels, ids, retouched] : probes) {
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
    crisp_ = crispnessIn(probes);
    translucency_ = translucencyIn(probes);
}

cv::Mat1b PageCleaner::openParchment(const cv::Mat1b& ids) const {
    return cv::Mat(~grown(ids != cleaning_.parchment, fringe_));
}

cv::Mat1f PageCleaner::depthsOf(const cv::Mat1f& tone, const cv::Mat1b& parchment) const {
    return cv::Mat((tone - shadeOf(tone, parchment, usualTone_, {toneReach})) * towardsRemoved_);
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

PageCleaner::Masks PageCleaner::masksOf(const SegmentedPicture& part, const cv::Mat1f& depths) const {
    const cv::Mat1b removed(part.ids == cleaning_.removed);
    Masks masks{removed.clone(), cv::Mat(~removed & (part.ids != cleaning_.parchment))};
    dropCrumbs(masks, part.ids, depths);
    mendNicks(masks, part.ids, depths);
    // A pale hairline has the tone of bleed-through, but it is crisp and it leaves a letter.
    constexpr int longestHairline = 40;
    const cv::Mat1b hairlines(spread(masks.kept, ridgesOf(depths) > crisp_, longestHairline) & masks.removed);
    masks.removed &= ~hairlines;
    masks.kept |= hairlines;
    if (!part.retouched.empty()) {
        cv::Mat(part.retouched == cleaning_.removed).copyTo(masks.removed, part.retouched);
        cv::Mat(part.retouched != cleaning_.removed).copyTo(masks.kept, part.retouched);
    }
    return masks;
}

float PageCleaner::crispnessIn(std::span<const SegmentedPicture> probes) const {
    double squares = 0;
    double count = 0;
    for (const auto& [pixels, ids, retouched] : probes) {
        const cv::Mat1b alone((ids == cleaning_.removed) &
                              ~grown((ids != cleaning_.removed) & (ids != cleaning_.parchment), 2 * fringe_));
        squares += cv::norm(ridgesOf(depthsOf(toneOf(pixels), openParchment(ids))), cv::NORM_L2SQR, alone);
        count += cv::countNonZero(alone);
    }
    return count > 0 && squares > 0 ? static_cast<float>(3 * std::sqrt(squares / count)) : HUGE_VALF;
}

/// Compares writing that crosses the removed class with writing that does not.
float PageCleaner::translucencyIn(std::span<const SegmentedPicture> probes) const {
    constexpr float crossedLoss = 0.15F;
    constexpr float freeLoss = 0.02F;
    cv::Vec3d crossed;
    cv::Vec2d free;
    for (const SegmentedPicture& probe : probes) {
        const cv::Mat1f tone = toneOf(probe.pixels);
        const cv::Mat1f depths = depthsOf(tone, openParchment(probe.ids));
        const Masks masks = masksOf(probe, depths);
        const cv::Mat1f loss =
            lossUnder(grown(masks.kept, 1), tone, toneOf(paintedOver(probe, masks, depths)));
        const cv::Mat1b inner(~grown(~masks.kept, 1) & (probe.ids != noClass));
        const cv::Mat over = inner & (loss > crossedLoss);
        const cv::Mat clear = inner & (loss < freeLoss);
        crossed += cv::Vec3d(1, cv::mean(tone, over)[0], cv::mean(loss, over)[0]) * cv::countNonZero(over);
        free += cv::Vec2d(1, cv::mean(tone, clear)[0]) * cv::countNonZero(clear);
    }
    constexpr double fewest = 25;
    if (crossed[0] < fewest || free[0] < fewest || free[1] <= 0) {
        return 0;
    }
    const double dimming = 1 - crossed[1] / crossed[0] / (free[1] / free[0]);
    return static_cast<float>(std::clamp(dimming / (crossed[2] / crossed[0]), 0.0, 1.0));
}

cv::Mat PageCleaner::paintedOver(const SegmentedPicture& part, const Masks& masks,
                                 const cv::Mat1f& depths) const {
    constexpr int outskirts = 20;
    constexpr float leastInGrains = 1.5F;
    const cv::Mat1b ghosts(sumsWithin(depths, 1) > 9 * std::max(0.5F, leastInGrains * grain_));
    const cv::Mat1b reachable(ghosts & ~grown(masks.kept, fringe_));
    // Traces that touch nothing removed go too, if they are near it, plain to see and blurred.
    cv::Mat distances;
    cv::distanceTransform(~masks.removed, distances, cv::DIST_L2, cv::DIST_MASK_5);
    const cv::Mat1b near(reachable & (distances <= outskirts));
    const cv::Mat1b traces(near & (sumsWithin(depths, 1) > 9 * 4 * std::max(0.5F, grain_)) &
                           ~grown(ridgesOf(depths) > crisp_ / 3, fringe_));
    const cv::Mat1b replaced(grown(spread(masks.removed | traces, near, outskirts), 1) &
                             (part.ids != noClass));
    const cv::Mat1f share(cv::max(sumsWithin(replaced, 1) / 9, cv::Mat1f(replaced)) / 255);
    const cv::Mat1b pure(openParchment(part.ids) & ~grown(ghosts, 1));
    const cv::Mat1b edged = grown(masks.kept, 1);

    std::vector<cv::Mat> planes;
    cv::split(part.pixels, planes);
    for (int channel = 0; channel < std::ssize(planes); ++channel) {
        const cv::Mat1f before(planes[channel]);
        const cv::Mat1f shade = shadeOf(before, pure, usual_[channel], {48, 20, 8, 4});
        cv::Mat1f result(before + share.mul(shade + grainOf(before, pure, fineGrain_[channel]) - before));
        // Kept writing and its soft edge get back the light that the pixels on both sides got back.
        const cv::Mat1f loss = lossUnder(edged, before, result);
        for (int y = 0; y < result.rows; ++y) {
            for (int x = 0; x < result.cols; ++x) {
                if (edged(y, x) != 0) {
                    const float passed = 1 - loss(y, x) * (masks.kept(y, x) != 0 ? translucency_ : 1);
                    const auto [low, high] = std::minmax(before(y, x), shade(y, x));
                    result(y, x) = std::clamp(before(y, x) / passed, low, high);
                }
            }
        }
        result.convertTo(planes[channel], part.pixels.depth());
    }
    cv::Mat pixels;
    cv::merge(planes, pixels);
    return pixels;
}

cv::Mat PageCleaner::cleaned(const SegmentedPicture& part) const {
    if (cv::countNonZero(part.ids == cleaning_.removed) == 0 &&
        (part.retouched.empty() || cv::countNonZero(part.retouched) == 0)) {
        return part.pixels;
    }
    const cv::Mat1f depths = depthsOf(toneOf(part.pixels), openParchment(part.ids));
    return paintedOver(part, masksOf(part, depths), depths);
}

} // namespace npc
