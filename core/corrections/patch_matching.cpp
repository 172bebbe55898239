#include "core/corrections/patch_matching.hpp"

#include "core/bands/warped_values.hpp"

#include <opencv2/imgproc.hpp>

namespace npc {
namespace {

struct Slopes {
    cv::Mat1f across;
    cv::Mat1f down;
    cv::Mat1f squared;
    float usual = 0;    ///< The median of `squared`, which is that of the grain.
    double covered = 0; ///< The share that has data.

    Slopes(cv::Mat values, const ValueSummary& summary) {
        cv::Mat valid;
        cv::compare(values, values, valid, cv::CMP_EQ);
        covered = cv::mean(valid)[0] / 255;
        values = (values - summary.mean) / std::max(summary.usefulRange().width(), 1e-30);
        cv::patchNaNs(values);
        cv::GaussianBlur(cv::min(cv::max(values, -4), 4), values, {7, 7}, 1);
        cv::Sobel(values, across, CV_32F, 1, 0);
        cv::Sobel(values, down, CV_32F, 0, 1);
        cv::erode(valid, valid, cv::Mat(), {-1, -1}, 4);
        across.setTo(0, ~valid);
        down.setTo(0, ~valid);
        squared = cv::Mat(across.mul(across) + down.mul(down));
        std::vector<float> some{0};
        for (int at = 0; at < squared.size().area(); at += 7) {
            if (valid.data[at] != 0) {
                some.push_back(squared[0][at]);
            }
        }
        std::ranges::nth_element(some, some.begin() + std::ssize(some) / 2);
        usual = some[some.size() / 2] + 1e-8F;
    }

    /// Grain alone has a mean of 1.4 times its median.
    bool hasDetail() const { return cv::mean(squared)[0] > 3 * usual; }

    /// At twice their angle, an edge and its negative point the same way.
    std::vector<cv::Mat> undirected() const {
        const cv::Mat length = squared + 2 * usual;
        return {(across.mul(across) - down.mul(down)) / length, 2 * across.mul(down) / length};
    }

    /// The edges of this side's own writing, and apart from them the faint ones that show through.
    std::vector<cv::Mat> strongAndFaint(bool strongFirst) const {
        const double strong = cv::mean(squared)[0] + 1e-8;
        cv::Mat ofStrong;
        cv::Mat ofFaint;
        cv::Mat nearby;
        cv::sqrt(squared + 4 * strong, ofStrong);
        cv::sqrt(squared + usual, ofFaint);
        cv::dilate(squared / strong, nearby, cv::Mat());
        ofFaint = ofFaint.mul(1 + nearby.mul(nearby));
        const auto [first, second] = strongFirst ? std::tie(ofStrong, ofFaint) : std::tie(ofFaint, ofStrong);
        return {across / first, down / first, across / second, down / second};
    }
};

/// The place of the one clear peak, to a fraction of a pixel.
std::optional<cv::Point2d> peakOf(cv::Mat1f agreement) {
    double best = 0;
    cv::Point at;
    cv::minMaxLoc(agreement, nullptr, &best, nullptr, &at);
    const cv::Rect bounds({}, agreement.size());
    if (best <= 0 || !withMargin(bounds, -1).contains(at)) {
        return std::nullopt;
    }
    const auto offset = [&](cv::Point step) {
        return 0.5 * (agreement(at - step) - agreement(at + step)) /
               (agreement(at - step) - 2 * best + agreement(at + step) - 1e-9);
    };
    const cv::Point2d peak = cv::Point2d(at) + cv::Point2d(offset({1, 0}), offset({0, 1}));
    double second = 0;
    agreement(withMargin({at, cv::Size(1, 1)}, 3) & bounds) = 0;
    cv::minMaxLoc(agreement, nullptr, &second);
    return second < 0.9 * best ? std::optional(peak) : std::nullopt;
}

cv::Mat1f agreementOf(const std::vector<cv::Mat>& patch, const std::vector<cv::Mat>& around) {
    cv::Mat1f sum = cv::Mat1f::zeros(around[0].size() - patch[0].size() + cv::Size(1, 1));
    for (std::size_t i = 0; i < patch.size(); ++i) {
        cv::Mat one;
        cv::matchTemplate(around[i], patch[i] - cv::mean(patch[i]), one, cv::TM_CCORR);
        sum += one;
    }
    return sum;
}

double correlationAt(const std::vector<cv::Mat>& patch, const std::vector<cv::Mat>& around, cv::Point place) {
    double product = 0;
    double ofPatch = 1e-12;
    double ofOther = 1e-12;
    for (std::size_t i = 0; i < patch.size(); ++i) {
        const cv::Mat part = around[i](cv::Rect(place, patch[i].size()));
        const cv::Mat own = patch[i] - cv::mean(patch[i]);
        const cv::Mat other = part - cv::mean(part);
        product += own.dot(other);
        ofPatch += own.dot(own);
        ofOther += other.dot(other);
    }
    return product / std::sqrt(ofPatch * ofOther);
}

/// A patch with writing in one corner tells how that corner has moved, not its middle.
cv::Point2d centreOfAgreement(const std::vector<cv::Mat>& patch, const std::vector<cv::Mat>& around,
                              cv::Point peak) {
    cv::Mat sum = cv::Mat::zeros(patch[0].size(), CV_32F);
    for (std::size_t i = 0; i < patch.size(); ++i) {
        sum += patch[i].mul(around[i](cv::Rect(peak, sum.size())));
    }
    cv::blur(sum, sum, {9, 9});
    const cv::Moments moments = cv::moments(cv::max(sum, 1e-6));
    return {moments.m10 / moments.m00, moments.m01 / moments.m00};
}

std::vector<cv::Rect> patchesIn(cv::Rect area, const PatchSearch& search) {
    const int side = std::min({search.side, area.width / 2, area.height / 2});
    const cv::Size room(area.width - side, area.height - side);
    const double step =
        std::max({side / 2.0, 4.0, std::sqrt(static_cast<double>(pixelCount(room)) / search.count)});
    const cv::Size gaps(std::max(1, cvFloor(room.width / step)), std::max(1, cvFloor(room.height / step)));
    std::vector<cv::Rect> patches;
    for (int row = 0; side >= 8 && row <= gaps.height; ++row) {
        for (int column = 0; column <= gaps.width; ++column) {
            patches.emplace_back(area.x + room.width * column / gaps.width,
                                 area.y + room.height * row / gaps.height, side, side);
        }
    }
    return patches;
}

PatchComparison comparePatch(const PicturePair& pair, const Warp& warp, const PatchSearch& search,
                             cv::Rect area) {
    const int step = 1 << search.level;
    PatchComparison result{cv::Rect(area.tl() * step, area.size() * step) & cv::Rect({}, warp.page)};
    const Slopes around(warpedValues([&](const LevelArea& part) { return floatsOf(pair.capture, part); },
                                     warp, {withMargin(area, search.reach), search.level, Reduction::Mean}),
                        pair.capture.summary());
    const Slopes patch(floatsOf(pair.page, {area, search.level, Reduction::Mean}), pair.page.summary());
    // An even backdrop can say nothing, for or against.
    if (around.covered < 0.3 || cv::mean(patch.squared)[0] < 1e-6) {
        return result;
    }
    const std::vector<cv::Mat> sought = pair.otherSide ? patch.strongAndFaint(false) : patch.undirected();
    const std::vector<cv::Mat> offered = pair.otherSide ? around.strongAndFaint(true) : around.undirected();
    const cv::Point expected(search.reach, search.reach);
    result.tried = true;
    result.hasDetail = patch.hasDetail() && around.hasDetail() && around.covered > 0.7;
    result.inPlace = correlationAt(sought, offered, expected);
    if (const auto peak = peakOf(agreementOf(sought, offered))) {
        const cv::Point2d half(0.5, 0.5);
        const cv::Point2d centre =
            (cv::Point2d(area.tl()) + centreOfAgreement(sought, offered, *peak) + half) * step - half;
        result.best = correlationAt(sought, offered, *peak);
        result.offset = (*peak - cv::Point2d(expected)) * step;
        result.match = {centre, warp(centre + result.offset)};
    }
    return result;
}

} // namespace

int levelWithin(const Band& band, cv::Size size, double side) {
    const double across = std::sqrt(static_cast<double>(pixelCount(size)));
    return std::clamp(cvCeil(std::log2(std::max(1.0, across) / side)), 0, band.layout().levelCount() - 1);
}

cv::Rect coveredBy(const PicturePair& pair, const Warp& warp) {
    const cv::Rect whole = pair.region.value_or(cv::Rect({}, warp.page));
    const auto [width, height] = cv::Size2d(warp.capture);
    const cv::Matx33d back = warp.matrix().inv();
    std::vector<cv::Point2f> corners;
    for (const cv::Vec3d& corner : {cv::Vec3d(0, 0, 1), {width, 0, 1}, {0, height, 1}, {width, height, 1}}) {
        const cv::Vec3d place = back * corner;
        // Such a corner shows what lies far beyond the page.
        if (place[2] < 0.1) {
            return whole;
        }
        corners.emplace_back(place[0] / place[2], place[1] / place[2]);
    }
    return cv::boundingRect(corners) & whole;
}

std::vector<PatchComparison> comparePatches(const PicturePair& pair, const Warp& warp,
                                            const PatchSearch& search, const Job& job) {
    const cv::Rect covered = coveredBy(pair, warp);
    const std::vector<cv::Rect> patches =
        covered.empty() ? std::vector<cv::Rect>() : patchesIn(atLevel(covered, search.level), search);
    std::vector<PatchComparison> compared(patches.size());
    parallelFor(static_cast<int>(patches.size()), job.silent(),
                [&](int i) { compared[i] = comparePatch(pair, warp, search, patches[i]); });
    return compared;
}

Matches matchPatches(const PicturePair& pair, const Warp& warp, const PatchSearch& search, const Job& job) {
    Matches matches;
    for (const PatchComparison& one : comparePatches(pair, warp, search, job)) {
        matches.tried += one.tried ? 1 : 0;
        if (one.match) {
            matches.found.push_back(*one.match);
        }
    }
    return matches;
}

} // namespace npc
