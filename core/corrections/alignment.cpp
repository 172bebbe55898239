#include "core/corrections/alignment.hpp"

#include "core/bands/computed_band.hpp"

#include <opencv2/calib3d.hpp>
#include <opencv2/features2d.hpp>

namespace npc {
namespace {

double sideOf(cv::Size size) {
    return std::sqrt(static_cast<double>(pixelCount(size)));
}

/// What shows through a leaf is too faint to survive much averaging.
int coarsestLevelOf(const PicturePair& pair, const Warp& warp) {
    return levelWithin(pair.page, coveredBy(pair, warp).size(), pair.otherSide ? 900 : 400);
}

/// The affine map that most matches agree with, if `fewest` do.
std::optional<Warp> consensusOf(const std::vector<Match>& matches, Warp like, double tolerance, int fewest) {
    std::vector<cv::Point2f> from;
    std::vector<cv::Point2f> to;
    for (const Match& one : matches) {
        from.emplace_back(one.onPage);
        to.emplace_back(one.inCapture);
    }
    cv::Mat agreeing;
    const cv::Mat affine = std::ssize(matches) < fewest
                               ? cv::Mat()
                               : cv::estimateAffine2D(from, to, agreeing, cv::RANSAC, tolerance, 5000);
    if (affine.empty() || cv::countNonZero(agreeing) < fewest) {
        return std::nullopt;
    }
    like.affine = affine;
    return like.isPlausible() ? std::optional(like) : std::nullopt;
}

/// Unrelated pictures agree in a handful of places by chance, and in a strip where both show the same ruler.
bool isTrustworthy(const std::optional<FittedWarp>& fitted, const Matches& matches) {
    const auto agreeing = fitted ? std::ssize(fitted->agreeing) : 0;
    return agreeing >= std::clamp(matches.tried * 2 / 3, 6, 14) &&
           2 * agreeing >= std::ssize(matches.found) && 5 * agreeing >= matches.tried;
}

/// From a guess that may be a sixth of the page off.
std::optional<FittedWarp> findWarpFrom(const PicturePair& pair, const Warp& guess, const Job& job) {
    const int level = coarsestLevelOf(pair, guess);
    const int side = cvRound(sideOf(coveredBy(pair, guess).size())) >> level;
    const Matches matches =
        matchPatches(pair, guess, {level, side / (pair.otherSide ? 6 : 5), side / 6, 50}, job);
    const auto rough =
        consensusOf(matches.found, guess, (pair.otherSide ? 4 : 2.5) * (1 << level) * guess.scale(), 7);
    return rough && rough->mirrors() == pair.otherSide ? findWarpNear(pair, *rough, job) : std::nullopt;
}

Warp centred(const PicturePair& pair, double scale, int quarterTurns) {
    Warp warp{pair.page.size(), pair.capture.size()};
    const double angle = quarterTurns * CV_PI / 2;
    const cv::Matx22d linear =
        scale * cv::Matx22d(std::cos(angle), -std::sin(angle), std::sin(angle), std::cos(angle)) *
        cv::Matx22d(pair.otherSide ? -1 : 1, 0, 0, 1);
    const cv::Vec2d shift = cv::Vec2d(warp.capture.width - 1, warp.capture.height - 1) / 2 -
                            linear * cv::Vec2d(warp.page.width - 1, warp.page.height - 1) / 2;
    warp.affine = {linear(0, 0), linear(0, 1), shift[0], linear(1, 0), linear(1, 1), shift[1]};
    return warp;
}

struct Landmarks {
    std::vector<cv::KeyPoint> points;
    cv::Mat descriptions;
    double step;

    Landmarks(const Band& band, bool negative, const std::optional<cv::Rect>& region = {}) {
        const int level = levelWithin(band, band.size(), 1100);
        step = 1 << level;
        const ValueRange range = band.summary().usefulRange();
        cv::Mat greys =
            (floatsOf(band, {band.layout().grid(level).bounds(), level, Reduction::Mean}) - range.low) /
            std::max(range.width(), 1e-30);
        cv::patchNaNs(greys, 0.5);
        greys.convertTo(greys, CV_8U, negative ? -255 : 255, negative ? 255 : 0);
        cv::Mat1b inside(greys.size(), region ? 0 : 255);
        if (region) {
            inside(atLevel(*region, level)) = 255;
        }
        cv::SIFT::create(3000)->detectAndCompute(greys, inside, points, descriptions);
    }

    cv::Point2d placeOf(int index) const {
        return (cv::Point2d(points[index].pt) + cv::Point2d(0.5, 0.5)) * step - cv::Point2d(0.5, 0.5);
    }
};

/// By SIFT, which finds a detail or a picture at any angle, where the two look much alike.
std::optional<Warp> guessByLandmarks(const PicturePair& pair, bool negative) {
    const Landmarks onPage(pair.page, false, pair.region);
    const Landmarks inCapture(pair.capture, negative);
    if (onPage.points.size() < 2 || inCapture.points.size() < 2) {
        return std::nullopt;
    }
    std::vector<std::vector<cv::DMatch>> nearest;
    cv::BFMatcher().knnMatch(onPage.descriptions, inCapture.descriptions, nearest, 2);
    std::vector<Match> matches;
    for (const std::vector<cv::DMatch>& two : nearest) {
        if (two[0].distance < 0.75 * two[1].distance) {
            matches.push_back({onPage.placeOf(two[0].queryIdx), inCapture.placeOf(two[0].trainIdx)});
        }
    }
    return consensusOf(matches, {pair.page.size(), pair.capture.size()}, 4 * inCapture.step, 8);
}

} // namespace

std::optional<FittedWarp> findWarpNear(const PicturePair& pair, const Warp& start, const Job& job) {
    const int coarsest = coarsestLevelOf(pair, start);
    std::optional<FittedWarp> best;
    // Twice at each end: first to reach far, and last because patches match best once they are not bent.
    int repeats = 3;
    for (int pass = coarsest + 1; pass >= -1; --pass) {
        const int level = std::clamp(pass, 0, coarsest);
        const Warp warp = best ? best->warp : start;
        const Matches matches = matchPatches(pair, warp,
                                             {level,
                                              !pair.otherSide ? 48
                                              : pass < 0      ? 64
                                                              : 96,
                                              best ? 6 : 12, level == 0 ? 300 : 180},
                                             job);
        const auto fitted = fitWarp(matches.found, warp, 1 << level);
        // A blurred capture has nothing more to say at the finer levels.
        if (!isTrustworthy(fitted, matches)) {
            break;
        }
        // Under a tilted camera the matches spread out from the middle, a little further with each pass.
        const bool spreads =
            best && pass == coarsest && 10 * fitted->agreeing.size() > 11 * best->agreeing.size();
        best = fitted;
        job.report((coarsest + 2.0 - pass) / (coarsest + 3));
        pass += spreads && repeats-- > 0 ? 1 : 0;
    }
    return best ? std::optional(simplest(*best)) : std::nullopt;
}

std::optional<FittedWarp> findWarp(const PicturePair& pair, const Job& job) {
    const double bySize = sideOf(pair.capture.size()) / sideOf(pair.page.size());
    const auto tryScale = [&](double scale, int quarterTurns = 0) {
        const Warp guess = centred(pair, scale, quarterTurns);
        return guess.isPlausible() ? findWarpFrom(pair, guess, job) : std::nullopt;
    };
    // The likeliest guesses first.
    std::optional<FittedWarp> found = tryScale(1);
    found = found || std::abs(bySize - 1) < 0.02 ? found : tryScale(bySize);
    for (const bool negative : {false, true}) {
        if (const auto guess = found || pair.otherSide ? std::nullopt : guessByLandmarks(pair, negative);
            guess && !guess->mirrors()) {
            found = findWarpNear(pair, *guess, job);
        }
    }
    for (int quarterTurns = 1; !found && quarterTurns < 4; ++quarterTurns) {
        found = tryScale(bySize, quarterTurns);
    }
    for (int step = 2; !found && step < (pair.otherSide ? 6 : 14); ++step) {
        found = tryScale(bySize * std::pow(1.08, step % 2 == 0 ? step / 2 : -(step / 2)));
    }
    return found;
}

std::optional<FittedWarp> findSlightShift(const PicturePair& pair, int patches, const Job& job) {
    Warp warp{pair.page.size(), pair.capture.size()};
    std::optional<FittedWarp> simple;
    // A peak between two pixels is placed a little towards the nearer one, so what is left is measured again.
    for (int pass = 0; pass < 2 && (!simple || cv::norm(simple->meanShift()) > 0.1); ++pass) {
        const Matches matches = matchPatches(pair, warp, {0, 48, 6, patches}, job);
        const auto fitted = fitWarp(matches.found, warp, 1);
        // Most patches must agree, since a band that has moved in places still matches in the others.
        if (!isTrustworthy(fitted, matches) || 2 * std::ssize(fitted->agreeing) < matches.tried) {
            return simple;
        }
        simple = simplest(*fitted);
        if (simple->model > WarpModel::Shift) {
            return std::nullopt;
        }
        warp.affine = {1, 0, simple->meanShift().x, 0, 1, simple->meanShift().y};
    }
    return simple;
}

std::optional<FittedWarp> findWarpOfSameFraming(const PicturePair& pair, const Job& job) {
    const auto upright = findWarpFrom(pair, centred(pair, 1, 0), job);
    return upright ? upright : findWarpFrom(pair, centred(pair, 1, 2), job);
}

} // namespace npc
