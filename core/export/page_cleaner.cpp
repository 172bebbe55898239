#include "core/export/page_cleaner.hpp"

#include "core/export/surface.hpp"
#include "core/raster/neighbourhood.hpp"
#include "core/support/job.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>

namespace npc {
namespace {

constexpr int toneReach = 32;
constexpr float leastGrain = 0.4F;

/// 0 up to `from`, and 1 from `to` on.
cv::Mat1f ramp(const cv::Mat1f& values, double from, double to) {
    return cv::Mat(cv::min(cv::max((values - from) / (to - from), 0), 1));
}

/// The spread of the open parchment on the side away from the removed class, which holds none of its
/// outskirts.
class GrainSum {
public:
    void add(const cv::Mat1f& depths, const cv::Mat1b& open) {
        const cv::Mat away = open & (depths < 0);
        squares_ += cv::norm(depths, cv::NORM_L2SQR, away);
        count_ += cv::countNonZero(away);
    }

    float grain() const {
        return std::max(leastGrain, static_cast<float>(std::sqrt(squares_ / std::max(1.0, count_))));
    }

private:
    double squares_ = 0;
    double count_ = 0;
};

} // namespace

PageCleaner::PageCleaner(std::span<const SegmentedPicture> probes, Cleaning cleaning, int fringe)
    : cleaning_(cleaning), fringe_(fringe) {
    learnParchment(probes);
    learnClasses(probes);
    std::vector<Survey> surveys(probes.size());
    parallelFor(static_cast<int>(probes.size()), [&](int i) { surveys[i] = surveyOf(probes[i]); });
    GrainSum sum;
    for (std::size_t i = 0; i < probes.size(); ++i) {
        sum.add(surveys[i].depths, openParchment(probes[i].ids));
    }
    grain_ = sum.grain();
    glow_ = glowIn(surveys);
    translucency_ = translucencyIn(surveys, probes);
}

void PageCleaner::learnParchment(std::span<const SegmentedPicture> probes) {
    double weight = 0;
    for (const auto& [pixels, ids, retouched] : probes) {
        const cv::Mat parchment = ids == cleaning_.parchment;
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
}

void PageCleaner::learnClasses(std::span<const SegmentedPicture> probes) {
    std::array<double, classIdCount> sums{};
    std::array<double, classIdCount> counts{};
    std::vector<cv::Mat1f> darkness;
    for (const auto& [pixels, ids, retouched] : probes) {
        const cv::Mat1f& depths = darkness.emplace_back(depthsOf(toneOf(pixels), openParchment(ids)));
        for (int y = 0; y < ids.rows; ++y) {
            for (int x = 0; x < ids.cols; ++x) {
                sums[ids(y, x)] += depths(y, x);
                ++counts[ids(y, x)];
            }
        }
    }
    towardsRemoved_ = sums[cleaning_.removed] < 0 ? 1 : -1;
    for (int id = 0; id < classIdCount; ++id) {
        looks_.meanDepth[id] = -towardsRemoved_ * static_cast<float>(sums[id] / std::max(1.0, counts[id]));
    }
    GrainSum sum;
    double ridgeSquares = 0;
    double ridgeCount = 0;
    for (std::size_t i = 0; i < probes.size(); ++i) {
        const cv::Mat1b& ids = probes[i].ids;
        const cv::Mat1f depths(darkness[i] * -towardsRemoved_);
        sum.add(depths, openParchment(ids));
        const cv::Mat1b alone((ids == cleaning_.removed) &
                              ~grown((ids != cleaning_.removed) & (ids != cleaning_.parchment), 2 * fringe_));
        ridgeSquares += cv::norm(ridgesOf(depths), cv::NORM_L2SQR, alone);
        ridgeCount += cv::countNonZero(alone);
    }
    grain_ = sum.grain();
    if (ridgeSquares > 0) {
        looks_.crisp = static_cast<float>(3 * std::sqrt(ridgeSquares / ridgeCount));
    }
}

cv::Mat1b PageCleaner::openParchment(const cv::Mat1b& ids) const {
    return cv::Mat(~grown(ids != cleaning_.parchment, fringe_));
}

cv::Mat1f PageCleaner::depthsOf(const cv::Mat1f& tone, const cv::Mat1b& parchment) const {
    return cv::Mat((tone - shadeOf(tone, parchment, usualTone_, {toneReach})) * towardsRemoved_);
}

PageCleaner::Survey PageCleaner::surveyOf(const SegmentedPicture& part) const {
    const cv::Mat1b open = openParchment(part.ids);
    Survey survey{toneOf(part.pixels), open, {}, {}, {}};
    // Faint traces darken the shade by which they are found, so a second look finds more.
    for (int look = 0; look < 2; ++look) {
        survey.depths = depthsOf(survey.tone, survey.pure);
        const cv::Mat1f means(sumsWithin(survey.depths, 1) / 9);
        survey.pure = cv::Mat(open & ~grown(means > 2 * grain_, 1));
        if (!part.retouched.empty()) {
            // A lasso round a margin takes in much clean parchment, which keeps its texture.
            survey.pure |=
                (part.retouched == cleaning_.removed) & ~grown(cv::abs(means) > 2 * grain_, fringe_);
        }
    }
    survey.ridges = ridgesOf(survey.depths);
    survey.masks = cleaningMasks(part, survey.depths, survey.ridges, cleaning_, looks_, fringe_);
    return survey;
}

/// What kept writing would cast around it at full strength, from its `departures` from the parchment.
cv::Mat1f PageCleaner::glowOf(const cv::Mat1f& departures, const cv::Mat1b& kept) const {
    cv::Mat1f glow = cv::Mat1f::zeros(departures.size());
    departures.copyTo(glow, kept);
    cv::GaussianBlur(glow, glow, {6 * fringe_ + 1, 6 * fringe_ + 1}, 1.25 * fringe_);
    return glow;
}

float PageCleaner::glowIn(std::span<const Survey> surveys) const {
    std::vector<float> ratios;
    for (const Survey& survey : surveys) {
        const cv::Mat1f glow = glowOf(survey.depths, survey.masks.kept);
        const std::vector<cv::Point> beside =
            pixelsIn((cv::abs(glow) > 2 * grain_) & ~grown(survey.masks.kept, 1) &
                     ~grown(survey.masks.removed, 2 * fringe_));
        std::ranges::transform(beside, std::back_inserter(ratios),
                               [&](cv::Point pixel) { return survey.depths(pixel) / glow(pixel); });
    }
    if (ratios.empty()) {
        return 0;
    }
    // Below the median, since traces of the removed class only add.
    const auto usual = ratios.begin() + std::ssize(ratios) * 2 / 5;
    std::ranges::nth_element(ratios, usual);
    return std::clamp(*usual, 0.0F, 1.0F);
}

/// Compares writing that crosses the removed class with writing that does not.
float PageCleaner::translucencyIn(std::span<const Survey> surveys,
                                  std::span<const SegmentedPicture> probes) const {
    constexpr float crossedLoss = 0.15F;
    constexpr float freeLoss = 0.02F;
    cv::Vec3d crossed;
    cv::Vec2d free;
    for (std::size_t i = 0; i < probes.size(); ++i) {
        const SegmentedPicture& probe = probes[i];
        const cv::Mat1f& tone = surveys[i].tone;
        const CleaningMasks& masks = surveys[i].masks;
        const cv::Mat1f loss = lossUnder(grown(masks.kept, 1), tone, toneOf(paintedOver(probe, surveys[i])));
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

/// All of a removed pixel, and of the parchment near it as much as it is deeper than the writing beside it
/// explains.
cv::Mat1f PageCleaner::sharesToReplace(const SegmentedPicture& part, const Survey& survey) const {
    constexpr double outskirts = 36;
    const auto& [removed, kept] = survey.masks;
    const cv::Mat1b edged = grown(kept, 1);
    cv::Mat1f excess(survey.depths - glow_ * glowOf(survey.depths, kept));
    excess.setTo(0, edged);
    excess = cv::Mat(sumsWithin(excess, 1) / cv::max(sumsWithin(cv::Mat(~edged & 1), 1), 1));
    cv::Mat1f distances;
    cv::distanceTransform(~removed, distances, cv::DIST_L2, cv::DIST_MASK_5);
    cv::Mat1f shares(ramp(excess, 1.5 * grain_, 3 * grain_).mul(ramp(distances, outskirts, 0.7 * outskirts)));

    // Fibres, specks and pencil on clean ground, and long crisp lines on any, belong to this side of the
    // leaf.
    cv::Mat1f ground;
    cv::morphologyEx(excess, ground, cv::MORPH_OPEN, cv::Mat(), {-1, -1}, fringe_);
    const cv::Mat1b apart(~grown(kept, fringe_) & ~removed);
    const cv::Mat1b own((apart & (survey.ridges > looks_.crisp / 3) & (ground < 2.5 * grain_)) |
                        partsAtLeast(apart & (survey.ridges > looks_.crisp / 1.2), 5 * fringe_));
    shares.setTo(0, grown(own, 1));
    const cv::Mat1b going = grown(removed & ~survey.pure, 1);
    shares.setTo(1, going);
    // A fill that ended where the trace is faintest would leave a ring.
    cv::dilate(shares, shares, cv::Mat());
    shares.setTo(0, grown(own, 1) & ~going);
    shares = cv::Mat(cv::max(shares, sumsWithin(shares, 1) / 9));
    shares.setTo(0, own & ~going);
    return shares.setTo(0, part.ids == noClass);
}

cv::Mat PageCleaner::paintedOver(const SegmentedPicture& part, const Survey& survey) const {
    const cv::Mat1f shares = sharesToReplace(part, survey);
    const cv::Mat1b& kept = survey.masks.kept;
    const cv::Mat1b edged = grown(kept, 1);
    const std::vector<cv::Point> edgedPixels = pixelsIn(edged);

    std::vector<cv::Mat> planes;
    cv::split(part.pixels, planes);
    for (int channel = 0; channel < std::ssize(planes); ++channel) {
        const cv::Mat1f before(planes[channel]);
        const cv::Mat1f shade = shadeOf(before, survey.pure, usual_[channel], {48, 20, 8});
        const cv::Mat1f unmarked(shade + glow_ * glowOf(cv::Mat(before - shade), kept) +
                                 grainOf(before, survey.pure, fineGrain_[channel]));
        cv::Mat1f result(before + shares.mul(unmarked - before));
        // Kept writing and its soft edge get back the light that the pixels on both sides got back.
        const cv::Mat1f loss = lossUnder(edged, before, result);
        for (const cv::Point pixel : edgedPixels) {
            const float passed = 1 - loss(pixel) * (kept(pixel) != 0 ? translucency_ : 1);
            const auto [low, high] = std::minmax(before(pixel), shade(pixel));
            result(pixel) = std::clamp(before(pixel) / passed, low, high);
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
    return paintedOver(part, surveyOf(part));
}

} // namespace npc
