#include "core/export/cleaning_masks.hpp"

#include "core/raster/neighbourhood.hpp"
#include "core/raster/tile_grid.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>

namespace npc {
namespace {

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

class Mender {
public:
    Mender(const cv::Mat1b& ids, const cv::Mat1f& depths, const cv::Mat1f& ridges, Cleaning cleaning,
           const ClassLooks& looks, int fringe)
        : masks{cv::Mat(ids == cleaning.removed),
                cv::Mat((ids != cleaning.removed) & (ids != cleaning.parchment))},
          ids_(ids), depths_(depths), ridges_(ridges), cleaning_(cleaning), looks_(looks), fringe_(fringe) {}

    /// A small scrap of a kept class goes too if it lies by the removed class and is nowhere as strong as its
    /// own, or if it is only the dark heart of a blot.
    void dropCrumbs() {
        constexpr int longestCrumb = 56;
        cv::Mat1i parts;
        cv::Mat1i facts;
        cv::Mat centres;
        const int count =
            cv::connectedComponentsWithStats(masks.kept, parts, facts, centres, 8, CV_32S, cv::CCL_WU);
        for (int part = 1; part < count; ++part) {
            const cv::Rect box(facts(part, cv::CC_STAT_LEFT), facts(part, cv::CC_STAT_TOP),
                               facts(part, cv::CC_STAT_WIDTH), facts(part, cv::CC_STAT_HEIGHT));
            if (std::max(box.width, box.height) <= longestCrumb) {
                const cv::Rect around = withMargin(box, 2 * fringe_) & cv::Rect({}, ids_.size());
                if (const cv::Mat1b scrap(parts(around) == part); isCrumb(around, scrap)) {
                    masks.removed(around).setTo(255, scrap);
                    masks.kept(around).setTo(0, scrap);
                }
            }
        }
    }

    /// A pale, blurred web between two strong lines is not writing, though it was classed so.
    void dropWebs() {
        cv::Mat1f strongest;
        cv::dilate(depths_.clone().setTo(0, ~masks.kept), strongest, cv::Mat(), {-1, -1}, 2 * fringe_ + 1);
        const cv::Mat1b firm(masks.kept & ((depths_ > 0.6 * strongest) | (ridges_ > 0.75 * looks_.crisp)));
        const std::vector<cv::Point> pale = pixelsIn(masks.kept & ~grown(firm, 1));
        for (const cv::Point pixel : pale) {
            const float doubtful = doubtfulDepth(ids_(pixel));
            masks.kept(pixel) = depths_(pixel) < doubtful && strongest(pixel) > 2 * depths_(pixel) &&
                                        strongest(pixel) > doubtful
                                    ? 0
                                    : 255;
        }
    }

    /// A removed pixel stays if it lies in a gap of kept writing and is as strong, as where a hairline
    /// crosses.
    void mendNicks() {
        cv::Mat1b nearby;
        cv::dilate(cv::Mat(ids_ & masks.kept), nearby, cv::Mat(), {-1, -1}, fringe_);
        const std::vector<cv::Point> between =
            pixelsIn(masks.removed & (nearby != noClass) & keptOnBothSides(masks.kept, fringe_ + 2));
        for (const cv::Point pixel : between) {
            if (depths_(pixel) > doubtfulDepth(nearby(pixel))) {
                masks.kept(pixel) = 255;
            }
        }
    }

    /// A pale hairline has the tone of bleed-through, but it is crisp and it leaves a letter.
    void followHairlines() {
        constexpr int longestHairline = 40;
        masks.kept = spread(masks.kept, ridges_ > looks_.crisp, longestHairline);
        // Where the pen skipped, a fainter ridge joins two ends.
        masks.kept =
            spread(masks.kept,
                   (ridges_ > looks_.crisp / 2) & keptOnBothSides(masks.kept, 3 * fringe_) & ~masks.removed,
                   3 * fringe_);
        masks.removed &= ~masks.kept;
    }

    CleaningMasks masks;

private:
    /// Midway between the removed class and a kept one; NaN where they are too alike for tone to tell them
    /// apart.
    float doubtfulDepth(ClassId kept) const {
        const float removed = looks_.meanDepth[cleaning_.removed];
        return removed > 0 && looks_.meanDepth[kept] > 1.5F * removed ? (removed + looks_.meanDepth[kept]) / 2
                                                                      : std::nanf("");
    }

    bool isCrumb(cv::Rect around, const cv::Mat1b& scrap) const {
        double peak = 0;
        cv::Point at;
        cv::minMaxLoc(depths_(around), nullptr, &peak, nullptr, &at, scrap);
        const ClassId id = ids_(around)(at);
        const int area = cv::countNonZero(scrap);
        if (std::isnan(doubtfulDepth(id))) {
            return false;
        }
        if ((peak < doubtfulDepth(id) || area <= fringe_) &&
            cv::countNonZero(grown(scrap, 2 * fringe_) & (ids_(around) == cleaning_.removed)) > 0) {
            return true;
        }
        // A dot of ink ends sharply.
        const cv::Mat rim = grown(scrap, fringe_ + 1) & ~grown(cv::Mat((ids_(around) == id)), 1);
        return peak < looks_.meanDepth[id] && area <= 25 * fringe_ * fringe_ &&
               cv::mean(depths_(around), rim)[0] > peak / 4;
    }

    const cv::Mat1b& ids_;
    const cv::Mat1f& depths_;
    const cv::Mat1f& ridges_;
    Cleaning cleaning_;
    const ClassLooks& looks_;
    int fringe_;
};

} // namespace

CleaningMasks cleaningMasks(const SegmentedPicture& part, const cv::Mat1f& depths, const cv::Mat1f& ridges,
                            Cleaning cleaning, const ClassLooks& looks, int fringe) {
    Mender mender(part.ids, depths, ridges, cleaning, looks, fringe);
    CleaningMasks& masks = mender.masks;
    const auto obeyRetouches = [&] {
        if (!part.retouched.empty()) {
            cv::Mat(part.retouched == cleaning.removed).copyTo(masks.removed, part.retouched);
            cv::Mat(part.retouched != cleaning.removed).copyTo(masks.kept, part.retouched);
        }
    };
    mender.dropCrumbs();
    mender.dropWebs();
    mender.mendNicks();
    // Before as well, so that no hairline is followed out of what is to go.
    obeyRetouches();
    mender.followHairlines();
    obeyRetouches();
    return masks;
}

} // namespace npc
