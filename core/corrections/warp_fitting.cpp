#include "core/corrections/warp_fitting.hpp"

#include <opencv2/calib3d.hpp>

#include <algorithm>
#include <numeric>

namespace npc {
namespace {

std::vector<double> missesOf(const Warp& warp, const std::vector<Match>& matches) {
    std::vector<double> misses;
    std::ranges::transform(matches, std::back_inserter(misses), [&](const Match& one) {
        return cv::norm(warp(one.onPage) - one.inCapture) / warp.scale();
    });
    return misses;
}

double averageOf(const std::vector<double>& values) {
    return std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
}

/// A wrong match seldom errs as two of its nearest neighbours do.
std::vector<Match> borneOutByNeighbours(const std::vector<Match>& matches, const Warp& warp, double size) {
    const auto errorOf = [&](const Match& one) { return (one.inCapture - warp(one.onPage)) / warp.scale(); };
    std::vector<Match> kept;
    std::vector<Match> byDistance = matches;
    const std::ptrdiff_t neighbours = std::min<std::ptrdiff_t>(9, std::ssize(matches));
    for (const Match& match : matches) {
        std::ranges::partial_sort(byDistance, byDistance.begin() + neighbours, {},
                                  [&](const Match& other) { return cv::norm(other.onPage - match.onPage); });
        if (std::count_if(byDistance.begin(), byDistance.begin() + neighbours, [&](const Match& other) {
                return cv::norm(errorOf(other) - errorOf(match)) < 2 * size;
            }) > 2) {
            kept.push_back(match);
        }
    }
    return kept;
}

/// The affine map that fits the matches best, or the homography where that fits clearly better.
Warp flatWarpThrough(const std::vector<Match>& matches, const Warp& like) {
    constexpr std::size_t fewest = 12;
    Warp affine = affineThrough(matches, like);
    std::vector<cv::Point2d> from;
    std::vector<cv::Point2d> to;
    for (const Match& one : matches) {
        from.push_back(one.onPage);
        to.push_back(one.inCapture);
    }
    const cv::Mat1d homography = matches.size() < fewest ? cv::Mat() : cv::findHomography(from, to);
    if (homography.empty()) {
        return affine;
    }
    Warp tilted = affine;
    tilted.affine = homography.rowRange(0, 2);
    tilted.perspective = {homography(2, 0), homography(2, 1)};
    tilted.residual = averageOf(missesOf(tilted, matches));
    return tilted.isPlausible() && tilted.residual < 0.7 * affine.residual ? tilted : affine;
}

/// What a flat warp leaves over, as a Gaussian process.
struct SmoothField {
    double length = 0;
    double noise = 0;
    cv::Mat1d weights{};
    /// Of each match, by the field that all the others give. So a field that follows noise gains nothing.
    std::vector<double> misses{};

    double likeness(cv::Point2d a, cv::Point2d b) const {
        return std::exp(-(a - b).dot(a - b) / (2 * length * length));
    }

    void fit(const std::vector<Match>& matches, const Warp& flat) {
        const int count = static_cast<int>(matches.size());
        cv::Mat1d covariance(count, count);
        cv::Mat1d left(count, 2);
        for (int row = 0; row < count; ++row) {
            std::ranges::transform(matches, covariance[row], [&](const Match& other) {
                return likeness(matches[row].onPage, other.onPage);
            });
            covariance(row, row) += noise;
            const cv::Point2d move = matches[row].inCapture - flat(matches[row].onPage);
            left(row, 0) = move.x;
            left(row, 1) = move.y;
        }
        const cv::Mat1d inverse = covariance.inv(cv::DECOMP_CHOLESKY);
        weights = inverse * left;
        misses.resize(count);
        for (int row = 0; row < count; ++row) {
            misses[row] = cv::norm(weights.row(row)) / inverse(row, row) / flat.scale();
        }
    }

    void addTo(Warp& warp, const std::vector<Match>& matches) const {
        warp.spacing = std::max(cvCeil(std::sqrt(static_cast<double>(pixelCount(warp.page))) / 44),
                                std::max(warp.page.width, warp.page.height) / 200);
        const cv::Size nodes = warp.nodes();
        for (int node = 0; node < nodes.area(); ++node) {
            const cv::Point2d place = cv::Point(node % nodes.width, node / nodes.width) * warp.spacing;
            cv::Point2d move;
            for (int row = 0; row < weights.rows; ++row) {
                move += likeness(place, matches[row].onPage) * cv::Point2d(weights(row, 0), weights(row, 1));
            }
            // Hundredths keep the project small.
            warp.field.emplace_back(std::round(move.x * 100) / 100, std::round(move.y * 100) / 100);
        }
    }
};

} // namespace

cv::Point2d FittedWarp::meanShift() const {
    cv::Point2d mean;
    for (const Match& one : agreeing) {
        mean += (one.inCapture - one.onPage) / static_cast<double>(agreeing.size());
    }
    return mean;
}

Warp affineThrough(const std::vector<Match>& matches, Warp like) {
    cv::Mat1d from(0, 3);
    cv::Mat1d to(0, 2);
    for (const Match& one : matches) {
        from.push_back(cv::Mat1d(cv::Matx13d(one.onPage.x, one.onPage.y, 1)));
        to.push_back(cv::Mat1d(cv::Matx12d(one.inCapture.x, one.inCapture.y)));
    }
    cv::Mat1d solution;
    cv::solve(from, to, solution, cv::DECOMP_SVD);
    like.affine = cv::Mat(solution.t());
    like.field.clear();
    like.perspective = {};
    like.residual = averageOf(missesOf(like, matches));
    return like;
}

std::optional<FittedWarp> fitWarp(const std::vector<Match>& matches, const Warp& warp, double size) {
    constexpr std::size_t fewest = 6;
    constexpr int rounds = 3;
    FittedWarp fitted{warp, borneOutByNeighbours(matches, warp, size)};
    std::vector<SmoothField> candidates;
    for (const double part : {2.5, 5.0, 10.0}) {
        for (const double noise : {0.003, 0.05}) {
            candidates.push_back({std::sqrt(static_cast<double>(pixelCount(warp.page))) / part, noise});
        }
    }
    for (int round = 1; fitted.agreeing.size() >= fewest; ++round) {
        std::vector<Match>& agreeing = fitted.agreeing;
        fitted.warp = flatWarpThrough(agreeing, warp);
        fitted.model = fitted.warp.perspective == cv::Point2d() ? WarpModel::Affine : WarpModel::Perspective;
        if (!fitted.warp.isPlausible()) {
            break;
        }
        parallelFor(static_cast<int>(candidates.size()),
                    [&](int i) { candidates[i].fit(agreeing, fitted.warp); });
        // Wrong matches would favour a stiff field, so the choice is final only once the worst have gone.
        const SmoothField field =
            std::ranges::min(candidates, {}, [](const SmoothField& one) { return averageOf(one.misses); });
        const bool local = averageOf(field.misses) < 0.8 * fitted.warp.residual;
        const std::vector<double> misses = local ? field.misses : missesOf(fitted.warp, agreeing);
        std::vector<double> sorted = misses;
        std::ranges::sort(sorted);
        const double allowed = std::max(3 * sorted[sorted.size() / 2], 0.6 * size);
        if (round == rounds || sorted.back() < allowed) {
            if (local) {
                field.addTo(fitted.warp, agreeing);
                fitted.warp.residual = averageOf(misses);
                fitted.model = WarpModel::Local;
            }
            return fitted.warp.isPlausible() ? std::optional(fitted) : std::nullopt;
        }
        std::vector<Match> kept;
        for (std::size_t i = 0; i < agreeing.size(); ++i) {
            if (misses[i] < allowed) {
                kept.push_back(agreeing[i]);
            }
        }
        agreeing = kept;
        candidates = round == rounds - 1 ? std::vector{field} : candidates;
    }
    return std::nullopt;
}

FittedWarp simplest(FittedWarp fitted) {
    const std::vector<Match>& matches = fitted.agreeing;
    const Warp same{fitted.warp.page, fitted.warp.capture};
    Warp shifted = same;
    shifted.affine(0, 2) = fitted.meanShift().x;
    shifted.affine(1, 2) = fitted.meanShift().y;
    // Resampling to gain less than this would blur more than it mends.
    const double allowed = fitted.warp.residual + 0.2;
    for (int model = 0;
         Warp warp : {same, shifted, affineThrough(matches, same), flatWarpThrough(matches, same)}) {
        warp.residual = averageOf(missesOf(warp, matches));
        if (warp.residual <= allowed) {
            return {warp, matches, static_cast<WarpModel>(model)};
        }
        ++model;
    }
    return fitted;
}

} // namespace npc
