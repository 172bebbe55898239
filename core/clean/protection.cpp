#include "core/clean/protection.hpp"

#include "core/clean/planes.hpp"
#include "core/learn/morphology.hpp"
#include "core/raster/neighbourhood.hpp"

#include <opencv2/imgproc.hpp>

namespace npc {
namespace {

/// A line's score is a sum of evidence that it is writing. Its sharpness is in units of the sharpest parts
/// of the removed class, and distances are in pen widths.
struct ProtectionParameters {
    float perSharpness = 3.3F;
    float mostSharpness = 4;
    float ifJoined = 2.5F;        ///< A sharp line leads from it to writing.
    float ifNothingAround = 1.5F; ///< It is near writing, and there is none of the removed class around.
    float nearness = 3.4F;        ///< The most that it gains by lying beside writing.
    /// By the strength of the cleaning: the score at which half of a line's darkness stays.
    std::array<float, 3> thresholds{5, 7.5F, 10};
    float fadingRange = 1; ///< So far on either side of that, a line is faded and not removed.

    float joiningSharpness = 0.85F;
    float ownSharpness = 2.5F; ///< A line that is as sharp as this counts as writing for joining others.
    double longestJoin = 5;
    float writingReach = 3;
    double surroundings = 4;
    float clearOfWriting = 0.8F; ///< Only what lies further from writing is surely of the removed class.
    float usualCover = 0.12F;    ///< The share of the surroundings that it covers, where it is present.

    double wideSurroundings = 9;
    float crowdedCover = 0.08F; ///< Of those. A single letter covers less.
    float ifIsolated = 1.5F;    ///< A line near writing gains this where there is no more than that.
    double flank = 0.35;        ///< From the sharp middle of a line to its edge.

    float otherColourFrom = 3.5F; ///< In units of the removed class's own spread.
    float otherColourTo = 5.5F;
    float tooDarkFrom = 1.3F; ///< In units of the darkest parts of the removed class.
    float tooDarkTo = 1.55F;

    float inkLikeFrom = 0.85F;   ///< Of the darkness of the ink.
    float inkOverRemoved = 1.8F; ///< That counts as at least so many times the removed class's.
    float inkSharpFrom = 0.35F;  ///< Of the sharpness of the ink.
    float inkSharpTo = 0.6F;

    float crumbSharpness = 0.7F; ///< Of the ink's.
    float crumbDarkness = 1.6F;  ///< Of the ink's.
    double crumbReach = 0.5;
    double longestSpeck = 2;
    float speckDarkness = 0.55F; ///< Of the ink's.
};
constexpr ProtectionParameters guard;

void obeyRetouches(Protection& protection, const Patch& patch, const Cleaning& cleaning) {
    if (cv::countNonZero(patch.retouches) == 0) {
        return;
    }
    const cv::Mat1b goes(patch.retouches == cleaning.removed);
    cv::Mat(~goes & (patch.retouches != cleaning.parchment)).copyTo(protection.writing, patch.retouches);
    goes.copyTo(protection.removed, patch.retouches);
    weightsOf(cv::Mat(~goes)).copyTo(protection.kept, patch.retouches);
}

/// Hysteresis: all that can be reached from `seeds` along `way` in so many steps.
cv::Mat1b reachedFrom(const cv::Mat1b& seeds, const cv::Mat1b& way, int steps) {
    cv::Mat1b reached = seeds.clone();
    for (int step = 0; step < steps; ++step) {
        cv::dilate(reached, reached, cv::Mat());
        reached &= way;
    }
    return reached;
}

/// From 0 to 1: whether the removed class is really present around each pixel.
cv::Mat1f presenceOfRemoved(const cv::Mat1b& sure, const Darkness& darkness, const PageModel& model) {
    const cv::Mat1f cover = coverOf(sure, darkness, model, guard.surroundings);
    return computedImage(sure.size(),
                         [covered = cover[0]](int at) { return ramp(covered[at], 0, guard.usualCover); });
}

cv::Mat1f lineScores(const cv::Mat1f& sharpness, const cv::Mat1b& joined, const cv::Mat1f& presence,
                     const Protection& protection, const PageModel& model) {
    const float threshold = guard.thresholds.at(static_cast<std::size_t>(model.cleaning.strength));
    const auto pen = static_cast<float>(model.pen);
    return computedImage(sharpness.size(), [=, sharp = sharpness[0], isJoined = joined[0],
                                            present = presence[0], distance = protection.distance[0],
                                            isolated = protection.isolation[0],
                                            unit = 1 / model.sharpestRemoved](int at) {
        const float pens = distance[at] / pen;
        return guard.perSharpness * std::min(sharp[at] * unit, guard.mostSharpness) +
               guard.ifJoined * static_cast<float>(isJoined[at] & 1) +
               (guard.ifNothingAround * (1 - present[at]) + guard.ifIsolated * isolated[at]) *
                   ramp(pens, guard.writingReach + 1, guard.writingReach) +
               guard.nearness / (1 + pens) - threshold;
    });
}

/// From 0 to 1: how surely a mark has a colour that the removed class has not.
cv::Mat1f otherColourOf(const Darkness& darkness, const PageModel& model) {
    if (std::isinf(model.removedColours.spread)) {
        return cv::Mat1f::zeros(darkness.mean.size());
    }
    const cv::Mat3f colours = lossColoursOf(darkness, model);
    return computedImage(colours.size(), [&, colour = colours[0], dark = darkness.smooth[0]](int at) {
        const float shows = ramp(dark[at], 2 * model.grain, 3 * model.grain);
        if (shows == 0) {
            return 0.0F;
        }
        const float spread = model.removedColours.spread * std::max(1.0F, dark[at] / model.removedDarkness);
        return shows * ramp(model.removedColours.distanceOf(colour[at]) / spread, guard.otherColourFrom,
                            guard.otherColourTo);
    });
}

/// From 0 to 1: a mark is darker than the removed class gets, or it is a line like the ink. Ink that crosses
/// a stamp is often classed with it, and so passes for its darkest part.
cv::Mat1f tooDarkOf(const Darkness& darkness, const cv::Mat1f& sharpness, const PageModel& model) {
    // Smoothing lightens the edge of a crisp dark line, and darkens what lies beside it.
    const int flank = model.pixels(guard.flank);
    const cv::Mat1f lineDarkness(cv::min(cv::Mat(darkness.mean), dilate(darkness.smooth, flank)));
    const cv::Mat1f lineSharpness = dilate(sharpness, flank);
    return computedImage(
        sharpness.size(),
        [dark = lineDarkness[0], sharp = lineSharpness[0], perRemoved = 1 / model.darkestRemoved,
         perInk = 1 / std::max(model.inkDarkness, guard.inkOverRemoved * model.removedDarkness),
         perSharpness = 1 / std::max(model.inkSharpness, 1e-6F)](int at) {
            return std::max(ramp(dark[at] * perRemoved, guard.tooDarkFrom, guard.tooDarkTo),
                            ramp(dark[at] * perInk, guard.inkLikeFrom, 1) *
                                ramp(sharp[at] * perSharpness, guard.inkSharpFrom, guard.inkSharpTo));
        });
}

/// What is classed as writing amid the removed class, but is blurred and not very dark: the dark hearts
/// of removed marks.
cv::Mat1b crumbsOf(const cv::Mat1b& writing, const cv::Mat1f& sharpness, const cv::Mat1b& amidRemoved,
                   const Darkness& darkness, const PageModel& model) {
    const cv::Mat1b firm(writing & ((sharpness > guard.crumbSharpness * model.inkSharpness) |
                                    (darkness.smooth > guard.crumbDarkness * model.inkDarkness)));
    return cv::Mat(writing & amidRemoved & ~dilate(firm, model.pixels(guard.crumbReach)));
}

/// Tiny kept parts amid the removed class that are much paler than a dot of ink.
cv::Mat1b specksOf(const cv::Mat1b& kept, const cv::Mat1b& amidRemoved, const Darkness& darkness,
                   const PageModel& model) {
    const Components parts(kept);
    cv::Mat1b specks = cv::Mat1b::zeros(kept.size());
    for (int part = 1; part < parts.count(); ++part) {
        if (const cv::Rect box = parts.boxes[part];
            parts.lengthOf(part) <= model.pixels(guard.longestSpeck)) {
            const cv::Mat1b own(parts.labels(box) == part);
            if (cv::countNonZero(own & (~amidRemoved(box) |
                                        (darkness.smooth(box) > guard.speckDarkness * model.inkDarkness))) ==
                0) {
                specks(box).setTo(255, own);
            }
        }
    }
    return specks;
}

} // namespace

Protection protectionByClasses(const Patch& patch, const PageModel& model) {
    const Cleaning& cleaning = model.cleaning;
    const cv::Mat1b writing((patch.ids != cleaning.removed) & (patch.ids != cleaning.parchment));
    Protection protection{writing, cv::Mat1b(patch.ids == cleaning.removed), weightsOf(writing), {}};
    obeyRetouches(protection, patch, cleaning);
    protection.distance = roughDistanceFrom(protection.writing);
    return protection;
}

Protection protectionOf(const Patch& patch, const Darkness& darkness, const PageModel& model) {
    Protection protection = protectionByClasses(patch, model);
    const cv::Mat1f sharpness = sharpnessOf(darkness, model);
    const cv::Mat1b open(patch.retouches == 0);
    const cv::Mat1b way(protection.writing |
                        (open & (sharpness > guard.joiningSharpness * model.sharpestRemoved)));
    const cv::Mat1b joined =
        reachedFrom(protection.writing | (open & (sharpness > guard.ownSharpness * model.sharpestRemoved)),
                    way, model.pixels(guard.longestJoin));
    const cv::Mat1f presence = presenceOfRemoved(protection.removed & open & ~joined &
                                                     (protection.distance > guard.clearOfWriting * model.pen),
                                                 darkness, model);
    const cv::Mat1f cover =
        coverOf(cv::Mat(protection.removed & open), darkness, model, guard.wideSurroundings);
    protection.isolation = computedImage(cover.size(), [covered = cover[0]](int at) {
        return ramp(covered[at], guard.crowdedCover, guard.crowdedCover / 3);
    });
    protection.score = lineScores(sharpness, joined, presence, protection, model);
    // Only the middle of a line is sharp. Where little else is near, its whole width is kept with it.
    const cv::Mat1f ofMiddle = dilate(protection.score, model.pixels(guard.flank));
    protection.score += cv::Mat((ofMiddle - protection.score).mul(protection.isolation));

    const cv::Mat1f otherColour = otherColourOf(darkness, model);
    protection.otherInk = otherColour > 0.5;
    const cv::Mat1b amidRemoved((presence >= 1) & ~protection.otherInk & open & (patch.ids != noClass) &
                                (model.cleaning.strength == CleaningStrength::Careful ? 0 : 255));
    protection.crumbs = crumbsOf(protection.writing, sharpness, amidRemoved, darkness, model);
    protection.kept.setTo(0, protection.crumbs);
    const cv::Mat1f tooDark = tooDarkOf(darkness, sharpness, model);
    protection.kept = computedImage(sharpness.size(), [kept = protection.kept[0], score = protection.score[0],
                                                       other = otherColour[0], dark = tooDark[0]](int at) {
        return std::max(std::max(kept[at], ramp(score[at], -guard.fadingRange, guard.fadingRange)),
                        std::max(other[at], dark[at]));
    });
    const cv::Mat1b specks = specksOf(protection.kept > 0.5, amidRemoved, darkness, model);
    protection.kept.setTo(0, grown(specks, 1));
    protection.removed |= protection.crumbs | specks;
    protection.crumbs |= specks & protection.writing;
    protection.writing &= ~protection.crumbs;
    obeyRetouches(protection, patch, model.cleaning);
    return protection;
}

} // namespace npc
