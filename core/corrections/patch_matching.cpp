#include "core/corrections/patch_matching.hpp"

#include "core/bands/warped_values.hpp"

#include <opencv2/imgproc.hpp>

#include <atomic>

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

} // namespace

cv::Rect coveredBy(const Warp& warp) {
    const auto [width, height] = cv::Size2f(warp.capture);
    cv::Mat back;
    cv::invertAffineTransform(warp.affine, back);
    std::vector<cv::Point2f> corners{{0, 0}, {width, 0}, {0, height}, {width, height}};
    cv::transform(corners, corners, back);
    return cv::boundingRect(corners) & cv::Rect({}, warp.page);
}

Matches matchPatches(const PicturePair& pair, const Warp& warp, const PatchSearch& search, const Job& job) {
    const cv::Rect covered = coveredBy(warp);
    const std::vector<cv::Rect> patches =
        covered.empty() ? std::vector<cv::Rect>() : patchesIn(atLevel(covered, search.level), search);
    std::vector<std::optional<Match>> found(patches.size());
    std::atomic<int> tried = 0;
    parallelFor(static_cast<int>(patches.size()), job.silent(), [&](int i) {
        const Slopes around(
            warpedValues([&](const LevelArea& part) { return floatsOf(pair.capture, part); }, warp,
                         {withMargin(patches[i], search.reach), search.level, Reduction::Mean}),
            pair.capture.summary());
        const Slopes patch(floatsOf(pair.page, {patches[i], search.level, Reduction::Mean}),
                           pair.page.summary());
        // An even backdrop can say nothing, for or against.
        if (around.covered < 0.3 || cv::mean(patch.squared)[0] < 1e-6) {
            return;
        }
        ++tried;
        const std::vector<cv::Mat> sought = pair.otherSide ? patch.strongAndFaint(false) : patch.undirected();
        const std::vector<cv::Mat> offered =
            pair.otherSide ? around.strongAndFaint(true) : around.undirected();
        const auto peak = peakOf(agreementOf(sought, offered));
        if (peak) {
            const double step = 1 << search.level;
            const cv::Point2d centre = (cv::Point2d(patches[i].tl()) +
                                        centreOfAgreement(sought, offered, *peak) + cv::Point2d(0.5, 0.5)) *
                                           step -
                                       cv::Point2d(0.5, 0.5);
            found[i] = {centre, warp(centre + (*peak - cv::Point2d(search.reach, search.reach)) * step)};
        }
    });
    Matches matches{{}, tried};
    for (const std::optional<Match>& one : found) {
        if (one) {
            matches.found.push_back(*one);
        }
    }
    return matches;
}

} // namespace npc
